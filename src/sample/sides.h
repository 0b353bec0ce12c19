// A regression query's counts along a pool. A row counts where its residual has the sign of its
// margin, and both are kept as bits.
#ifndef TUKEYFY_SAMPLE_SIDES_H
#define TUKEYFY_SAMPLE_SIDES_H

#include "sample/pool.h"

const uint64_t *sides_new(Task *task, const Sample *sample, const float *pool);

// `signs` has one entry for each place in the sample. A zero is taken for a negative one.
void sides_counts(Task *task, const Sample *sample, const uint64_t *sides, const float *signs,
                  float *counts);

#endif
