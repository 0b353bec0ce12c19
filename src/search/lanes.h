// What the search minimises: an objective that takes LANES directions at once, in single precision.
// That is enough to search with, since whatever is reported is scored again in double precision.
#ifndef TUKEYFY_SEARCH_LANES_H
#define TUKEYFY_SEARCH_LANES_H

#include <math.h>

#include "kernels/kernels.h"
#include "model/space.h"

// What one pass over the data tells of each lane.
typedef struct {
  double value[LANES];    // the true objective, or infinite where the smoothing hides it
  const float *gradient;  // (dim r) x LANES: that of the smoothed one
  float curvature[LANES]; // an estimate in the gradient's units, or 0 if there is none
} LanePass;

typedef struct LaneObjective LaneObjective;

// A particular objective is a struct that begins with this one.
struct LaneObjective {
  Space space;
  Phi phi;
  size_t terms;     // in its sum, each of which is worth about 1 at most
  double cost;      // of a pass, as the rows times columns that counting covers in the same time
  double spread;    // the typical size of a margin
  double narrowest; // the width at which an annealing ends, or 0 for the usual one
  size_t evaluations;

  // `directions` is (dim r) x LANES. Each lane's phi is smoothed over its entry in `widths`, in
  // standard deviations of a margin.
  void (*pass)(Task *task, LaneObjective *self, const float *directions, const float *widths,
               LanePass *result);
};

// A direction of the space, and the objective there.
typedef struct {
  double *direction;
  double value;
} Candidate;

// A tie goes to the offered one.
static inline void candidate_keep_lower(Candidate *best, const Candidate *offered, size_t size) {
  if (offered->value > best->value) return;
  best->value = offered->value;
  for (size_t j = 0; j < size; j++) best->direction[j] = offered->direction[j];
}

static inline void lane_get(const float *lanes, size_t size, size_t lane, double *direction) {
  for (size_t j = 0; j < size; j++) direction[j] = lanes[j * LANES + lane];
}

static inline void lane_dots(const float *a, const float *b, size_t size, float *restrict dots) {
  for (size_t lane = 0; lane < LANES; lane++) dots[lane] = 0;
  for (size_t j = 0; j < size; j++) {
    for (size_t lane = 0; lane < LANES; lane++)
      dots[lane] += a[j * LANES + lane] * b[j * LANES + lane];
  }
}

#endif
