// Influences as plain rows, where their rounding errors no longer matter.
#ifndef TUKEYFY_MODEL_ROWS_H
#define TUKEYFY_MODEL_ROWS_H

#include "model/influences.h"

// A row of this size can still be squared, and is as far away as any.
#define FARTHEST_ROW 1e100

static inline Influences rows_as_influences(const Task *task, const double *rows, size_t n,
                                            size_t dim) {
  return (Influences){.kernels = task->kernels, .n = n, .p = dim, .m = 1, .x = rows};
}

// Whether all n x width entries are few, or no more in order than their factors.
bool rows_fit(const Influences *influences);

// Stores count x width entries, each row times its weight unless `weights` (n) is NULL.
void rows_read(Task *task, const Influences *influences, const double *weights, size_t first,
               size_t count, double *rows);

// The same influences, with their centre taken out of x.
Influences rows_centred(Task *task, Influences influences);

// Whether sums of their entries could overflow.
bool rows_overflow(Task *task, const Influences *influences);

// Weights that bring centred influences to about one size, which the indicator does not notice.
const double *rows_inverse_sizes(Task *task, const Influences *influences);

// Pulls the rows of an n x dim matrix that are larger than `cap` in along their ray.
void rows_cap(double *rows, size_t n, size_t dim, double cap);

#endif
