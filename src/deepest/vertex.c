#include "deepest/vertex.h"

#include <string.h>

#include "base/rounding.h"
#include "base/vector.h"
#include "kernels/kernels.h"

static void empty_slots(Vertex *vertex) {
  const size_t p = vertex->p;
  memset(vertex->edges, 0, p * p * sizeof(double));
  for (size_t k = 0; k < p; k++) {
    vertex->edges[k * p + k] = 1;
    vertex->rows[k] = vertex->n;
  }
}

Vertex vertex_new(Task *task, const double *x, const double *y, size_t n, size_t p) {
  Vertex vertex = {.x = x,
                   .y = y,
                   .n = n,
                   .p = p,
                   .rows = NEW(task, size_t, p, 1),
                   .edges = NEW(task, double, p, p),
                   .coefficients = NEW(task, double, p, 1),
                   .residuals = NEW(task, double, n, 1),
                   .rates = NEW(task, double, n, 1),
                   .scratch = NEW(task, double, p, 2)};
  empty_slots(&vertex);
  return vertex;
}

// How fast the fit at one row changes along each edge.
static const double *rates_at(Vertex *vertex, size_t row) {
  const size_t p = vertex->p;
  double *rates = vertex->scratch, *values = rates + p;
  for (size_t j = 0; j < p; j++) values[j] = vertex->x[j * vertex->n + row];
  for (size_t k = 0; k < p; k++) rates[k] = vector_dot(values, vertex->edges + k * p, p);
  return rates;
}

void vertex_exchange(Task *task, Vertex *vertex, size_t slot, size_t row) {
  const size_t p = vertex->p;
  const double *rates = rates_at(vertex, row);
  double *edge = vertex->edges + slot * p;
  if (rates[slot] == 0) return;
  vector_scale(edge, 1 / rates[slot], p);
  for (size_t k = 0; k < p; k++) {
    if (k != slot) vector_add_scaled(vertex->edges + k * p, -rates[k], edge, p);
  }
  vertex->rows[slot] = row;
  task_poll(task, 4 * p * p);
}

void vertex_rebuild(Task *task, Vertex *vertex) {
  const size_t n = vertex->n, p = vertex->p, *rows = vertex->rows;
  const TaskBlock *mark = task_mark(task);
  const size_t *wanted = memcpy(NEW(task, size_t, p, 1), rows, p * sizeof *rows);
  empty_slots(vertex);
  for (size_t k = 0; k < p; k++) {
    if (wanted[k] == n) continue;
    const double *rates = rates_at(vertex, wanted[k]);
    size_t slot = p;
    for (size_t j = 0; j < p; j++) {
      if (rows[j] == n && (slot == p || fabs(rates[j]) > fabs(rates[slot]))) slot = j;
    }
    vertex_exchange(task, vertex, slot, wanted[k]);
  }
  task_release(task, mark);
}

void vertex_solve(const Task *task, Vertex *vertex, const double *response, double *coefficients,
                  double *residuals) {
  const size_t n = vertex->n, p = vertex->p;
  double *misses = vertex->scratch;
  memset(coefficients, 0, p * sizeof(double));
  // Each pass removes rounding error of the last. Columns such as times need the third.
  for (size_t pass = 0; pass < 3; pass++) {
    for (size_t k = 0; k < p; k++) {
      const size_t row = vertex->rows[k];
      misses[k] = row < n ? response[row] : 0;
      for (size_t j = 0; row < n && j < p; j++)
        misses[k] -= vertex->x[j * n + row] * coefficients[j];
    }
    task->kernels->rows_times(vertex->edges, p, p, p, misses, coefficients);
  }
  matrix_times(task->kernels, vertex->x, n, n, p, coefficients, residuals);
  SIMD_LOOP
  for (size_t i = 0; i < n; i++) residuals[i] = response[i] - residuals[i];
}

void vertex_fit(Task *task, Vertex *vertex) {
  const size_t n = vertex->n, p = vertex->p, *rows = vertex->rows;
  double *restrict sizes = vertex->rates, *restrict residuals = vertex->residuals;
  vertex_solve(task, vertex, vertex->y, vertex->coefficients, residuals);
  for (size_t i = 0; i < n; i++) sizes[i] = fabs(vertex->y[i]);
  for (size_t j = 0; j < p; j++) {
    const double *column = vertex->x + j * n, coefficient = vertex->coefficients[j];
    SIMD_LOOP
    for (size_t i = 0; i < n; i++) sizes[i] += fabs(column[i] * coefficient);
  }
  for (size_t k = 0; k < p; k++) vertex->scratch[k] = rows[k] < n ? sizes[rows[k]] : 0;
  const double typical = vector_typical_size(vertex->scratch, p), rate = rounding_of_fit(1, p, p);
  for (size_t i = 0; i < n; i++) {
    // A residual that overflows is far from zero.
    const double error = rate * (sizes[i] < DBL_MAX ? sizes[i] + typical : 0);
    residuals[i] = isnan(residuals[i]) ? DBL_MAX : snap_to_zero(residuals[i], error);
  }
  for (size_t k = 0; k < p; k++) {
    if (rows[k] < n) residuals[rows[k]] = 0;
  }
  task_poll(task, 4 * n * p);
}

void vertex_rates(const Task *task, Vertex *vertex, size_t slot) {
  const size_t n = vertex->n, p = vertex->p;
  matrix_times(task->kernels, vertex->x, n, n, p, vertex->edges + slot * p, vertex->rates);
}
