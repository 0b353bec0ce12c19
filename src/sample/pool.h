// Directions that depend on the data alone, and a quick count along each for any query. They give
// every query its starts.
#ifndef TUKEYFY_SAMPLE_POOL_H
#define TUKEYFY_SAMPLE_POOL_H

#include "sample/sample.h"

// Each direction stands for its opposite too, which has the place POOL_SIZE further on.
enum { POOL_SIZE = 256, POOL_PLACES = 2 * POOL_SIZE };

// Stores dim x POOL_SIZE entries, with the direction as the fastest index.
const float *pool_new(Task *task, const Sample *sample);

// The margins of a point along LANES directions, from `first` on.
static inline void pool_margins(const float *pool, size_t dim, size_t first, const float *point,
                                float *restrict margins) {
  for (size_t k = 0; k < LANES; k++) margins[k] = 0;
  for (size_t j = 0; j < dim; j++) {
    for (size_t k = 0; k < LANES; k++) margins[k] += point[j] * pool[j * POOL_SIZE + first + k];
  }
}

// Stores the direction with the least of `counts` (POOL_PLACES), and returns that count. The place
// is then spent: its count becomes infinite.
double pool_take_least(const float *pool, size_t dim, float *counts, double *direction);

// Spends the places near a direction.
void pool_spend_near(const float *pool, size_t dim, const double *direction, float *counts);

#endif
