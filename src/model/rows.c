#include "model/rows.h"

#include <float.h>
#include <math.h>

enum { MOST_VECTORISED = 1 << 22 };

bool rows_fit(const Influences *influences) {
  const size_t width = influences_width(influences);
  return width <= 6 * (influences->p + influences->m) || influences->n <= MOST_VECTORISED / width;
}

void rows_read(Task *task, const Influences *influences, const double *weights, size_t first,
               size_t count, double *rows) {
  for (size_t j = 0; j < influences_width(influences); j++) {
    double *column = rows + j * count, error[BLOCK_ROWS];
    for (size_t i = 0; i < count; i += BLOCK_ROWS) {
      influences_read(influences, j, first + i, size_min(BLOCK_ROWS, count - i), column + i, error);
    }
    for (size_t i = 0; weights != NULL && i < count; i++) column[i] *= weights[first + i];
    task_poll(task, 8 * count);
  }
}

Influences rows_centred(Task *task, Influences influences) {
  if (influences.center == NULL) return influences;
  Influences predictors = rows_as_influences(task, influences.x, influences.n, influences.p);
  predictors.center = influences.center;
  double *x = NEW(task, double, influences.n, influences.p);
  rows_read(task, &predictors, NULL, 0, influences.n, x);
  influences.x = x;
  influences.center = NULL;
  return influences;
}

static double largest_entry(const double *values, size_t stride, size_t count) {
  double largest = 0;
  for (size_t j = 0; j < count; j++) {
    if (fabs(values[j * stride]) > largest) largest = fabs(values[j * stride]);
  }
  return largest;
}

// About the largest entry of each row of centred influences.
static double *row_sizes(Task *task, const Influences *in) {
  double *sizes = NEW(task, double, in->n, 1);
  const double shift = in->shift ? largest_entry(in->shift, 1, influences_width(in)) : 0;
  for (size_t i = 0; i < in->n; i++) {
    const double residual = in->residual ? largest_entry(in->residual + i, in->n, in->m) : 1;
    sizes[i] = largest_entry(in->x + i, in->n, in->p) * residual + shift;
    task_poll(task, in->p + in->m);
  }
  return sizes;
}

bool rows_overflow(Task *task, const Influences *influences) {
  if (influences->residual == NULL) return false;
  const Influences in = rows_centred(task, *influences);
  return largest_entry(row_sizes(task, &in), 1, in.n) > 1e307;
}

const double *rows_inverse_sizes(Task *task, const Influences *influences) {
  double *sizes = row_sizes(task, influences);
  for (size_t i = 0; i < influences->n; i++)
    sizes[i] = sizes[i] > 0 ? 1 / fmax(sizes[i], DBL_MIN) : 0;
  return sizes;
}

void rows_cap(double *rows, size_t n, size_t dim, double cap) {
  for (size_t i = 0; i < n; i++) {
    const double excess = largest_entry(rows + i, n, dim) / cap;
    for (size_t j = 0; excess > 1 && j < dim; j++) rows[j * n + i] /= excess;
  }
}
