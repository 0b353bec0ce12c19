// A direction gives a slab of the data: a centre and a reach, both order statistics of the
// projections. A point is as outlying as the number of reaches that it lies from the centre.
#ifndef TUKEYFY_PROJECTION_SLAB_H
#define TUKEYFY_PROJECTION_SLAB_H

#include "kernels/kernels.h"

// A whitened sample. With a `rank` of 0, a slab is the median and the median distance from it.
// Otherwise it runs from the origin to the projection of that rank, counted from 1.
typedef struct {
  size_t n, dim, rank;
  const double *points; // n x dim, column-major
  const float *rows;    // the same, row-major, and PADDING more
  double least_reach;   // of a unit direction
} Sample;

typedef struct {
  double center, reach;
  double blur; // how far both may be from the truth, as a guess
} Slab;

static inline bool is_two_sided(const Sample *sample) {
  return sample->rank == 0;
}

void sample_add_rows(Task *task, Sample *sample);

// Measures LANES unit directions (dim x LANES) in single precision. `slabs` start as guesses.
// Leaves the projections in `margins`, which is n x LANES.
void slabs_estimate(Task *task, const Sample *sample, const float *directions, float *margins,
                    Slab *slabs);

// Measures one in double precision. A good guess saves time. `scratch` holds 2 n values.
Slab slab_measure(Task *task, const Sample *sample, const double *direction, Slab guess,
                  double *scratch);

#endif
