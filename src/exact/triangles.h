// Projected triangle depth: the triangles of observations that hold the query, seen in a plane.
#ifndef TUKEYFY_EXACT_TRIANGLES_H
#define TUKEYFY_EXACT_TRIANGLES_H

#include "model/objective.h"

// The closed triangles that hold the origin, among n points of the plane, in O(n log n).
// `points` and their rounding `errors` are n x 2.
double triangles_holding_origin(Task *task, const double *points, const double *errors, size_t n);

// The objective over planes (dim x 2) for the n x dim `points`, centred on the query: the share of
// triangles that hold it, or for any phi but the step the mean product of phi over its three
// barycentric coordinates. That mean, and the step's gradient, use at most `most_triples` triples.
Objective *triangle_objective(Task *task, const double *points, size_t n, size_t dim, Phi phi,
                              size_t most_triples);

#endif
