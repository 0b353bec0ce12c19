// The objective of projected triangle depth.
#ifndef TUKEYFY_SEARCH_BARYCENTRIC_H
#define TUKEYFY_SEARCH_BARYCENTRIC_H

#include "model/objective.h"

// Over planes (dim x 2), for the n x dim `points`, centred on the query: n times the share of
// triangles that hold it, or for any phi but the step n times the mean product of phi over its
// three barycentric coordinates. That mean uses at most `most_triples`
// triples.
Objective *barycentric_objective(Task *task, const double *points, size_t n, size_t dim, Phi phi,
                                 size_t most_triples);

#endif
