// Vectors of either precision, so that each phi's formula is written once. The search's kernels
// define SIMD_SINGLE, and all others get doubles.
#ifndef TUKEYFY_KERNELS_REALS_H
#define TUKEYFY_KERNELS_REALS_H

#include <float.h>

#include "kernels/masks.h"

// BY_PRECISION() picks a constant for singles or for doubles.
#ifdef SIMD_SINGLE
typedef float Real;
typedef Floats Reals;
typedef FloatMask RealMask;
#define BY_PRECISION(single, twice) (single)
#else
typedef double Real;
typedef Doubles Reals;
typedef DoubleMask RealMask;
#define BY_PRECISION(single, twice) (twice)
#endif

KERNEL Reals reals_all(Real value) {
  return value - (Reals){0};
}

KERNEL Reals reals_choose(RealMask mask, Reals yes, Reals no) {
  return (Reals)((mask & (RealMask)yes) | (~mask & (RealMask)no));
}

KERNEL Reals reals_min(Reals a, Reals b) {
#ifdef SIMD_SINGLE
  return floats_lesser(b, a);
#else
  return reals_choose((RealMask)(a > b), b, a);
#endif
}

KERNEL Reals reals_max(Reals a, Reals b) {
#ifdef SIMD_SINGLE
  return floats_greater(b, a);
#else
  return reals_choose((RealMask)(a < b), b, a);
#endif
}

KERNEL Reals reals_clamp(Reals values, Real low, Real high) {
  return reals_min(reals_max(values, reals_all(low)), reals_all(high));
}

KERNEL Reals reals_abs(Reals values) {
  return (Reals)((RealMask)values & BY_PRECISION(INT32_MAX, INT64_MAX));
}

KERNEL Reals reals_sqrt(Reals values) {
#ifdef SIMD_SINGLE
  return floats_sqrt(values);
#else
  return doubles_sqrt(values);
#endif
}

#endif
