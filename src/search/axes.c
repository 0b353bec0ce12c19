#include "search/axes.h"

#include "base/sort.h"
#include "base/vector.h"

// Counts the positive entries of a column, and the negative ones.
static void count_signs(const Influences *influences, size_t column, uint64_t counts[2]) {
  uint64_t positive = 0, negative = 0;
  for (size_t first = 0; first < influences->n; first += BLOCK_ROWS) {
    const size_t rows = size_min(BLOCK_ROWS, influences->n - first);
    double value[BLOCK_ROWS], error[BLOCK_ROWS];
    influences_read(influences, column, first, rows, value, error);
    for (size_t i = 0; i < rows; i++) {
      positive += value[i] > 0;
      negative += value[i] < 0;
    }
  }
  counts[0] = positive;
  counts[1] = negative;
}

size_t promising_axes(Task *task, const Cloud *cloud, size_t limit, size_t most, double *axes) {
  const Whitening *whitening = cloud->whitening;
  const size_t dim = cloud->dim;
  uint64_t *counts = NEW(task, uint64_t, dim, 2);
  uint32_t *order = NEW(task, uint32_t, dim, 2);
  for (size_t k = 0; k < dim; k++) {
    // Entries of zero are left out: a tilt may put most of them on the negative side.
    count_signs(whitening->influences, whitening->columns[k], counts + 2 * k);
    task_poll(task, 4 * cloud->n);
  }
  for (uint32_t k = 0; k < 2 * dim; k++) order[k] = k;
  sort_keys(task, counts, order, 2 * dim);
  size_t found = 0;
  for (; found < size_min(most, 2 * dim) && counts[found] < limit; found++) {
    whitening_axis(whitening, order[found] / 2, axes + found * dim);
    if (order[found] % 2 == 1) vector_scale(axes + found * dim, -1, dim);
  }
  return found;
}
