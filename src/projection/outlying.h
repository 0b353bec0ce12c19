// Searches for the direction in which a point is most outlying. See projection/slab.h.
#ifndef TUKEYFY_PROJECTION_OUTLYING_H
#define TUKEYFY_PROJECTION_OUTLYING_H

#include "projection/slab.h"

// Unit directions with their slabs. Each is dim + 2 values: the direction, the centre, the reach.
typedef struct {
  size_t count;
  const double *entries; // count x (dim + 2), column-major
} Atlas;

typedef struct {
  Sample sample;
  Atlas atlas;  // shared by the queries, to start from
  size_t steps; // that each query climbs
  // NULL, or the dim x dim inverse covariance of the sample with its outliers. The directions that
  // look past a far cluster form a thin ridge, and this leads on to it and along it.
  const double *lens;
} Outlying;

// `queries` is dim x count, and `found` is (dim + 2) x count, as in an atlas. No query's result
// depends on another.
void outlying_search(Task *task, const Outlying *problem, const double *queries, size_t count,
                     double *found);

#endif
