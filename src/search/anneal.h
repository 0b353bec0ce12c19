// The search's smooth stage: the paper's annealed, accelerated descent on the sphere, run on LANES
// directions at once.
#ifndef TUKEYFY_SEARCH_ANNEAL_H
#define TUKEYFY_SEARCH_ANNEAL_H

#include "base/split.h"
#include "model/cloud.h"

// A unit direction in a cloud's coordinates, and the points it counts in single precision.
typedef struct {
  double *direction;
  size_t count;
} Candidate;

typedef struct {
  const Cloud *cloud;
  float *directions, *velocity; // dim x LANES
  Band band;
  Split split;
  LaneSums sums[SPLIT_MOST_PARTS];
  size_t evaluations;
} Annealer;

Annealer annealer_new(Task *task, const Cloud *cloud);

// One pass over the cloud at the current directions and band. The totals are in sums[0].
void annealer_evaluate(Task *task, Annealer *annealer);

// Descends from the current directions for `steps` steps, while each lane's band narrows from its
// entry in `widths`, which are in standard deviations of a margin. `best` has one candidate a lane,
// and keeps the lowest count of any iterate. Stops once a count is down to `lower`.
void anneal(Task *task, Annealer *annealer, const double *widths, size_t steps, size_t lower,
            Candidate *best);

#endif
