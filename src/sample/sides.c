#include "sample/sides.h"

const uint64_t *sides_new(Task *task, const Sample *sample, const float *pool) {
  const size_t words = sample->padded / WORD_ROWS;
  uint64_t *sides = NEW(task, uint64_t, POOL_SIZE, words);
  for (size_t word = 0; word < words; word++) {
    uint32_t halves[2][POOL_SIZE] = {{0}};
    for (size_t bit = 0; bit < size_min(WORD_ROWS, sample->n - word * WORD_ROWS); bit++) {
      float point[SIEVE_MOST_DIM], margins[LANES];
      sample_row(sample, word * WORD_ROWS + bit, point);
      for (size_t first = 0; first < POOL_SIZE; first += LANES) {
        pool_margins(pool, sample->dim, first, point, margins);
        for (size_t k = 0; k < LANES; k++)
          halves[bit / 32][first + k] |= (uint32_t)(margins[k] > 0) << bit % 32;
      }
    }
    for (size_t k = 0; k < POOL_SIZE; k++)
      sides[k * words + word] = (uint64_t)halves[1][k] << 32 | halves[0][k];
    task_poll(task, sample->dim * WORD_ROWS * POOL_SIZE);
  }
  return sides;
}

void sides_counts(Task *task, const Sample *sample, const uint64_t *sides, const float *signs,
                  float *counts) {
  const size_t words = sample->padded / WORD_ROWS;
  uint64_t *positive = NEW(task, uint64_t, words, 1);
  for (size_t word = 0; word < words; word++) {
    uint64_t bits = 0;
    for (size_t bit = 0; bit < WORD_ROWS; bit++)
      bits |= (uint64_t)(signs[word * WORD_ROWS + bit] > 0) << bit;
    positive[word] = bits;
  }
  for (size_t k = 0; k < POOL_SIZE; k++) {
    const size_t differing = task->kernels->differing_bits(positive, sides + k * words, words);
    counts[k] = (float)(sample->n - differing);
    counts[POOL_SIZE + k] = (float)differing;
    task_poll(task, words);
  }
}
