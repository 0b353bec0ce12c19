// The sweep's kernels. See kernels/kernels.h for how an angle is stored.
#ifndef TUKEYFY_KERNELS_ARCS_H
#define TUKEYFY_KERNELS_ARCS_H

#include <float.h>

#include "base/vector.h"
#include "kernels/kernels.h"
#include "kernels/simd.h"

typedef uint64_t Angles __attribute__((vector_size(SIMD_BYTES)));

// Covers the rounding of the division.
enum { ANGLE_SLACK = 4 };

// The slope's bits are put in order as by sort_key(). An infinite slope gets the very last key, or
// the keys of NaN would open a false gap between the two sides of the vertical.
KERNEL Angles angles_of(Doubles x, Doubles y, double balance) {
  const Doubles ratio = y / x * balance;
  const Angles slope = (Angles)ratio | (Angles)(doubles_abs(ratio) > DBL_MAX) >> 1;
  return ((Angles)x & HALF_TURN) | (slope ^ ((0 - (slope >> 63)) | HALF_TURN)) >> 1;
}

KERNEL Doubles with_sign_of(Doubles size, Doubles sign) {
  return (Doubles)((Angles)size | ((Angles)sign & HALF_TURN));
}

// The sweep turns the boundary of the halfplane, which lies to the boundary's right. So a vector
// counts from its own angle to the opposite one, and the corners of its error box widen that.
KERNEL void arc_ends(const Planar *vectors, double balance, uint64_t *starts, uint64_t *ends) {
  const Planar in = *vectors;
  for (size_t i = 0; i < in.count; i += DOUBLES) {
    const size_t left = in.count - i;
    const Doubles x = doubles_load_some(in.x + i, left), y = doubles_load_some(in.y + i, left);
    const Doubles dx = with_sign_of(doubles_load_some(in.x_error + i, left), y);
    const Doubles dy = with_sign_of(doubles_load_some(in.y_error + i, left), x);
    // The lowest bit marks an end, so that at one angle the starts sort first.
    const Angles start = (angles_of(x + dx, y - dy, balance) - ANGLE_SLACK) & ~UINT64_C(1);
    const Angles end = (angles_of(x - dx, y + dy, balance) + ANGLE_SLACK + HALF_TURN) | 1;
    memcpy(starts + i, &start, sizeof start);
    // A zero vector has no arc, which an end without that bit stands for.
    const Angles marked = end & (Angles)((x != 0) | (y != 0));
    memcpy(ends + i, &marked, sizeof marked);
  }
}

KERNEL void arc_buckets(const uint64_t *angles, size_t count, int resolution, uint32_t *buckets) {
  const int32_t a_quarter = 16 << resolution, first = (1023 - 8) << resolution;
  SIMD_LOOP
  for (size_t i = 0; i < count; i++) {
    const uint32_t top = (uint32_t)(angles[i] >> 32), quarter = top >> 30;
    const uint32_t falling = (quarter & 1) - 1; // all ones where the slope shrinks in size
    int32_t cell = (int32_t)((top ^ falling) << 2 >> (21 - resolution)) - first;
    cell = cell < 0 ? 0 : cell;
    cell = cell >= a_quarter ? a_quarter - 1 : cell;
    buckets[i] =
        quarter << (4 + resolution) | ((uint32_t)cell ^ (falling & (uint32_t)(a_quarter - 1)));
  }
}

#endif
