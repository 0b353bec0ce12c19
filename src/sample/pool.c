#include "sample/pool.h"

#include <math.h>

enum { BLENDS = 116, AXES_A_BLEND = 4 };

// Starts with a larger cosine than this to where one has led nearly always lead there too.
static const float SAME_SIDE = 0.17F;

const float *pool_new(Task *task, const Sample *sample) {
  const size_t dim = sample->dim;
  float *pool = NEW(task, float, dim, POOL_SIZE);
  double direction[SIEVE_MOST_DIM], axes[SIEVE_MOST_DIM * SIEVE_MOST_DIM], weights[SIEVE_MOST_DIM];
  for (size_t k = 0; k < dim; k++) whitening_axis(&sample->whitening, k, axes + k * dim);
  for (size_t k = 0; k < POOL_SIZE; k++) {
    // The data's own axes, then blends of a few of them, then any directions.
    const bool any = k >= BLENDS;
    const double share = k < dim ? 0 : AXES_A_BLEND / (double)dim;
    for (size_t j = 0; j < dim; j++) {
      const bool used = any || j == k % dim || rng_uniform(&task->rng) < share;
      direction[j] = weights[j] = used ? rng_bell(&task->rng) : 0;
    }
    if (!any) matrix_times(task->kernels, axes, dim, dim, dim, weights, direction);
    if (vector_normalise(direction, dim) == 0) direction[0] = 1;
    for (size_t j = 0; j < dim; j++) pool[j * POOL_SIZE + k] = (float)direction[j];
  }
  return pool;
}

double pool_take_least(const float *pool, size_t dim, float *counts, double *direction) {
  size_t least = 0;
  float count = counts[0];
  for (size_t k = 1; k < POOL_PLACES; k++) {
    if (counts[k] < count) count = counts[least = k];
  }
  const double sign = least < POOL_SIZE ? 1 : -1;
  for (size_t j = 0; j < dim; j++) direction[j] = sign * pool[j * POOL_SIZE + least % POOL_SIZE];
  counts[least] = INFINITY;
  return count;
}

void pool_spend_near(const float *pool, size_t dim, const double *direction, float *counts) {
  float point[SIEVE_MOST_DIM], cosines[LANES];
  for (size_t j = 0; j < dim; j++) point[j] = (float)direction[j];
  for (size_t first = 0; first < POOL_SIZE; first += LANES) {
    pool_margins(pool, dim, first, point, cosines);
    for (size_t k = 0; k < LANES; k++) {
      counts[first + k] = cosines[k] > SAME_SIDE ? INFINITY : counts[first + k];
      counts[POOL_SIZE + first + k] =
          cosines[k] < -SAME_SIDE ? INFINITY : counts[POOL_SIZE + first + k];
    }
  }
}
