#include "exact/line.h"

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
