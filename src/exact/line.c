#include "exact/line.h"

#include "base/sort.h"

const double *line_sorted(Task *task, const double *values, size_t n) {
  double *sorted = NEW(task, double, n, 1);
  const TaskBlock *mark = task_mark(task);
  uint64_t *keys = NEW(task, uint64_t, n, 1);
  for (size_t i = 0; i < n; i++) keys[i] = sort_key(values[i]);
  sort_keys(task, keys, NULL, n);
  for (size_t i = 0; i < n; i++) sorted[i] = sort_key_value(keys[i]);
  task_release(task, mark);
  return sorted;
}

// The number of values whose influence is negative, or also zero if `with_ties`.
static size_t count_below(const Influences *line, bool with_ties) {
  size_t low = 0, high = line->n;
  while (low < high) {
    const size_t middle = low + (high - low) / 2;
    double value, error;
    influences_read(line, 0, middle, 1, &value, &error);
    if (value < 0 || (with_ties && value == 0)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

void line_fewest(const Influences *line, Witness *witness) {
  const size_t n = line->n, below = count_below(line, false), up_to = count_below(line, true);
  const bool downwards = up_to < n - below;
  witness->direction[0] = downwards ? -1 : 1;
  witness->count = downwards ? up_to : n - below;
  witness->ties = up_to - below;
}
