// Lower bounds from convex hulls. A set of points whose hull holds the origin has a point in every
// closed halfspace, so k disjoint such sets prove a count of at least k.
#ifndef TUKEYFY_EXACT_HULL_H
#define TUKEYFY_EXACT_HULL_H

#include "model/cloud.h"

typedef enum {
  HULL_HOLDS_ORIGIN, // up to rounding
  HULL_SEPARATED,    // a direction has every point on its negative side
  HULL_UNDECIDED     // too close to tell
} HullVerdict;

// The at most dim + 1 points whose hull holds the origin.
typedef struct {
  size_t *points, size;
} Simplex;

// Tests the points that are not `excluded` (n, or NULL for none). `direction` (dim) starts as a
// unit guess, and ends as the direction that comes closest to separating them. `simplex` may be
// NULL.
HullVerdict hull_test(Task *task, const Cloud *cloud, const bool *excluded, double *direction,
                      Simplex *simplex);

typedef struct {
  bool holds_origin; // the hull of all the points does
  bool separated;    // `direction` counts none but the dropped points
  size_t dropped;
} HullPeel;

// Tests all the points, then drops up to `most` of them, one at a time, until the rest separate.
HullPeel hull_peel(Task *task, const Cloud *cloud, size_t most, double *direction);

// The number of disjoint hulls found that hold the origin, guided by a good `direction`.
// Gives up at `deadline`, on the clock of clock_seconds().
size_t hull_lower_bound(Task *task, const Cloud *cloud, const double *direction, double deadline);

#endif
