// A location query's counts along a pool, read off tables of how many rows lie beyond each place.
#ifndef TUKEYFY_SAMPLE_TAILS_H
#define TUKEYFY_SAMPLE_TAILS_H

#include "sample/pool.h"

typedef struct Tails Tails;

const Tails *tails_new(Task *task, const Sample *sample, const float *pool);

// Stores about how many rows lie in each halfspace through `origin`.
void tails_counts(const Tails *tails, const float *origin, float *counts);

// About how many rows have no count along the pool below this one.
double tails_rows_as_deep(const Tails *tails, double count);

#endif
