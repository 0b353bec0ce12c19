#include "model/influences.h"

#include "base/rounding.h"
#include "base/vector.h"

void influences_read(const Influences *influences, size_t column, size_t first, size_t count,
                     double *restrict value, double *restrict error) {
  const size_t predictor = column % influences->p;
  const double *x = influences->x + predictor * influences->n + first;
  const double center = influences->center ? influences->center[predictor] : 0;
  influences->kernels->differences(x, center, count, value, error);
  if (influences->residual == NULL) return;

  const size_t start = column / influences->p * influences->n + first;
  const double *residual = influences->residual + start;
  const double shift = influences->shift ? influences->shift[column] : 0;
  SIMD_LOOP
  for (size_t i = 0; i < count; i++) {
    error[i] = error[i] * fabs(residual[i]) + rounding_of_input(fabs(shift));
  }
  if (influences->residual_error != NULL) {
    const double *residual_error = influences->residual_error + start;
    SIMD_LOOP
    for (size_t i = 0; i < count; i++) error[i] += fabs(value[i]) * residual_error[i];
  }
  SIMD_LOOP
  for (size_t i = 0; i < count; i++) value[i] = value[i] * residual[i] - shift;
  if (shift == 0) return;
  for (size_t i = 0; i < count; i++) value[i] = snap_to_zero(value[i], error[i]);
}

double influences_given(const Influences *influences, size_t column, size_t row) {
  const size_t n = influences->n, p = influences->p;
  const double x = influences->x[column % p * n + row];
  return influences->m > 1 ? x * influences->residual[column / p * n + row] : x;
}

// The median, unless that is like rounding beside the two largest.
static double typical_of(double *sizes, size_t count) {
  const size_t middle = (count - 1) / 2;
  const double median = vector_select(sizes, count, middle);
  double largest = 0, second = 0;
  for (size_t k = middle; k < count; k++) {
    const double lesser = sizes[k] < largest ? sizes[k] : largest;
    if (lesser > second) second = lesser;
    if (sizes[k] > largest) largest = sizes[k];
  }
  return is_like_rounding(median, second) ? second : median;
}

double influences_typical_size(const Influences *influences, size_t column) {
  // A few runs of rows from all over the data, and more only while they show nothing but zeros.
  enum { RUN = 5, RUNS = 3 };
  double sizes[RUN * RUNS], value[RUN], error[RUN];
  const size_t n = influences->n, stride = (n + RUNS - 1) / RUNS;
  size_t found = 0;
  for (size_t start = 0; start < stride && found < RUN; start += RUN) {
    for (size_t first = start; first < n; first += stride) {
      const size_t count = size_min(size_min(RUN, stride - start), n - first);
      influences_read(influences, column, first, count, value, error);
      for (size_t i = 0; i < count && found < (size_t)RUN * RUNS; i++) {
        if (value[i] != 0) sizes[found++] = fabs(value[i]);
      }
    }
  }
  return found > 0 ? typical_of(sizes, found) : 0;
}
