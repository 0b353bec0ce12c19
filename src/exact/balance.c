#include "exact/balance.h"

#include <string.h>

#include "base/rounding.h"
#include "base/vector.h"

void read_source(const Whitening *whitening, const Noise *noise, size_t row, double *value,
                 double *error) {
  for (size_t j = 0; j < whitening->dim; j++) {
    influences_read(whitening->influences, whitening->columns[j], row, 1, value + j, error + j);
  }
  if (noise != NULL) noise_add(noise, value, error, 1);
  whitening_rescale(whitening, value, error);
}

// The weighted rows, with each column in units of its summed rounding error.
typedef struct {
  size_t dim, count;
  double *rows;    // count x dim, row-major; the heaviest first
  double *factors; // count: what each weight is multiplied by
  double *sum;     // dim
} Scales;

static Scales scales_new(Task *task, const Whitening *whitening, const Noise *noise,
                         const Term *terms, size_t count) {
  const size_t dim = whitening->dim;
  double *room = NEW_ZERO(task, double, count + 3, dim + 1);
  const Scales scales = {dim, count, room + 3 * dim + count, room + 3 * dim, room};
  double *units = room + dim, *error = room + 2 * dim;
  for (size_t k = 0; k < count; k++) {
    double *row = scales.rows + k * dim;
    read_source(whitening, noise, terms[k].row, row, error);
    vector_scale(row, terms[k].weight, dim);
    vector_add_scaled(units, terms[k].weight, error, dim);
    scales.factors[k] = 1;
    task_poll(task, 32 * dim);
  }
  for (size_t j = 0; j < dim; j++) units[j] = 1 / fmax(units[j], DBL_MIN);
  for (size_t k = 0; k < count; k++) {
    for (size_t j = 0; j < dim; j++) scales.rows[k * dim + j] *= units[j];
  }
  return scales;
}

// Least squares spreads the error over the columns, so they are judged by their mean square.
static bool is_level(const Scales *scales) {
  const size_t dim = scales->dim;
  memset(scales->sum, 0, dim * sizeof(double));
  for (size_t k = 0; k < scales->count; k++) {
    vector_add_scaled(scales->sum, scales->factors[k], scales->rows + k * dim, dim);
  }
  return vector_dot(scales->sum, scales->sum, dim) <= (double)dim;
}

// Corrects all factors but the first by least squares on the `sum` that is_level() left. One that
// would fall below zero becomes zero, and stays so.
static void correct_factors(Task *task, const Scales *scales) {
  const size_t dim = scales->dim, most = size_min(scales->count, dim);
  const TaskBlock *mark = task_mark(task);
  double *q = NEW(task, double, dim, most), *r = NEW(task, double, most, most + 1);
  size_t *used = NEW(task, size_t, most, 1), rank = 0;
  for (size_t k = 1; k < scales->count && rank < most; k++) {
    if (scales->factors[k] == 0) continue;
    double *axis = memcpy(q + rank * dim, scales->rows + k * dim, dim * sizeof(double));
    const double length = sqrt(vector_dot(axis, axis, dim));
    vector_orthogonalise(task->kernels, axis, dim, q, rank, r + rank * most);
    r[rank * most + rank] = vector_normalise(axis, dim);
    if (r[rank * most + rank] > rounding_of_sum(length, dim)) used[rank++] = k;
    task_poll(task, 4 * dim * rank);
  }
  double *steps = r + most * most;
  vector_orthogonalise(task->kernels, scales->sum, dim, q, rank, steps);
  triangle_solve(r, most, rank, steps);
  for (size_t k = 0; k < rank; k++) {
    scales->factors[used[k]] = fmax(scales->factors[used[k]] - steps[k], 0);
  }
  task_release(task, mark);
}

bool terms_balance(Task *task, const Whitening *whitening, const Noise *noise, Term *terms,
                   size_t count) {
  enum { CORRECTIONS = 4 };
  for (size_t k = 1; k < count; k++) {
    if (terms[k].weight <= terms[0].weight) continue;
    const Term heavier = terms[k];
    terms[k] = terms[0];
    terms[0] = heavier;
  }
  if (count == 0 || !(terms[0].weight > 0)) return false;
  const TaskBlock *mark = task_mark(task);
  const Scales scales = scales_new(task, whitening, noise, terms, count);
  bool level = is_level(&scales);
  for (size_t round = 0; round < CORRECTIONS && !level; round++) {
    correct_factors(task, &scales);
    level = is_level(&scales);
  }
  task_release(task, mark);
  return level;
}
