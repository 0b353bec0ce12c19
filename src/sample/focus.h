// One query's view of a sample: counts over all rows, and bands of the rows near a boundary.
#ifndef TUKEYFY_SAMPLE_FOCUS_H
#define TUKEYFY_SAMPLE_FOCUS_H

#include "model/cloud.h"
#include "sample/sample.h"

typedef struct {
  const Sample *sample;
  Sieve sieve;
  Sifted sifted;      // by the last scan
  Cloud band;         // the rows that it listed, or some of them
  double length;      // of the origin
  double sine, slack; // the rounding of a margin, as in the sample, for this origin
  double density;     // the rows in a band over its sine, as last seen
  bool counted;       // whether the last scan was focus_count()'s
  float *points;      // room for a band, and for a narrower one within it
  size_t capacity;
} Focus;

// For rows less `origin`, or times `signs` (one a place in the sample); the other is NULL.
Focus *focus_new(Task *task, const Sample *sample, const float *origin, const float *signs);

// The count in single precision. Lists in `sifted` the rows that it includes for doubt of rounding.
double focus_count(Task *task, Focus *focus, const double *direction);

// The sine of the angle from the boundary within which about `rows` lie.
double focus_sine(Task *task, Focus *focus, const double *direction, double rows);

// Fills the band with the rows within `sine`, but stops once it has `enough`. Returns the share of
// the sample that it looked at.
double focus_on(Task *task, Focus *focus, const double *direction, double sine, size_t enough);

// Keeps the points of the band that lie within `sine` of another boundary. Returns how many of the
// others are positive.
double focus_narrow(Task *task, Focus *focus, const double *direction, double sine);

#endif
