// A vertex is a linear fit through p of n rows. An edge lets go of one of them and holds the rest.
#ifndef TUKEYFY_DEEPEST_VERTEX_H
#define TUKEYFY_DEEPEST_VERTEX_H

#include "base/task.h"

typedef struct {
  const double *x, *y; // n x p, with columns of about unit size; n
  size_t n, p;
  size_t *rows;  // p: one a slot. An empty slot has n, and holds a coefficient at zero.
  double *edges; // p x p: column k raises the fit by 1 at rows[k]
  double *coefficients, *residuals; // p; n: set by vertex_fit()
  double *rates;                    // n: set by vertex_rates(), and spoilt by vertex_fit()
  double *scratch;                  // p x 2
} Vertex;

// All slots are empty.
Vertex vertex_new(Task *task, const double *x, const double *y, size_t n, size_t p);

// Puts a row in a slot.
void vertex_exchange(Task *task, Vertex *vertex, size_t slot, size_t row);

// Builds the edges anew from `rows`, free of the rounding of past exchanges. May reorder the slots.
void vertex_rebuild(Task *task, Vertex *vertex);

// The coefficients and residuals of any response through the vertex's rows.
void vertex_solve(const Task *task, Vertex *vertex, const double *response, double *coefficients,
                  double *residuals);

// The same for y. A residual within rounding of zero is zero.
void vertex_fit(Task *task, Vertex *vertex);

// How fast the fit at each row changes along an edge.
void vertex_rates(const Task *task, Vertex *vertex, size_t slot);

#endif
