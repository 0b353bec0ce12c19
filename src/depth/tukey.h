// Tukey's depth of one query: the indicator, r = 1, over all directions.
#ifndef TUKEYFY_DEPTH_TUKEY_H
#define TUKEYFY_DEPTH_TUKEY_H

#include "model/witness.h"

// Both in the order of their namesakes in R/setting-control.R and R/solve-tukey.R.
typedef enum { METHOD_AUTO, METHOD_SEARCH, METHOD_EXACT } Method;
typedef enum { OUTCOME_DONE, OUTCOME_OUT_OF_TIME, OUTCOME_HOPELESS } Outcome;

typedef struct {
  Method method;
  double effort;
  double time_limit; // seconds, or infinite
  bool more_bounds;
  // For ranking a sample: its mean (p), then its inverse covariance (p x p). Otherwise NULL.
  const double *ellipsoid;
} TukeySettings;

typedef struct {
  Witness witness;
  size_t lower; // proven bound on witness.count
  Method method;
  Outcome outcome;
  size_t evaluations;
} TukeyDepth;

TukeyDepth tukey_depth(Task *task, const Influences *influences, const TukeySettings *settings);

// The same for location data that are one ascending column.
TukeyDepth tukey_depth_of_sorted(Task *task, const Influences *influences);

#endif
