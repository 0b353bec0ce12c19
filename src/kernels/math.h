// Elementary functions on vectors, accurate to about 1e-15 in double precision and 1e-5 in single.
#ifndef TUKEYFY_KERNELS_MATH_H
#define TUKEYFY_KERNELS_MATH_H

#include "kernels/reals.h"

#define LOG_OF_2 ((Real)0.69314718055994530942)
#define INVERSE_ROOT_2_PI ((Real)0.39894228040143267794)
#define INVERSE_PI ((Real)0.31830988618379067154)

// exp(x) for x <= 0, as 2^k exp(r) with |r| <= log(2) / 2.
KERNEL Reals reals_exp(Reals x) {
  enum {
    DIGITS = BY_PRECISION(23, 52),
    BIAS = BY_PRECISION(127, 1023),
    TERMS = BY_PRECISION(5, 12)
  };
  // Adding this rounds to a whole number, and leaves it in the low bits.
  const Real rounder = BY_PRECISION(0x1.8p23F, 0x1.8p52), least = BY_PRECISION(-40, -700);
  const Reals bounded = reals_clamp(x, least, 0),
              shifted = bounded * (Real)(1 / LOG_OF_2) + rounder;
  // Going through the bits forces that rounding where registers are wider than doubles, as on i686.
  const Reals r = bounded - (reals_abs(shifted) - rounder) * LOG_OF_2;
  Reals series = reals_all(1);
  UNROLL
  for (int term = TERMS; term > 0; term--) series = 1 + r * (Real)(1.0 / term) * series;
  const RealMask power = (((RealMask)shifted + (int)BIAS) & (2 * BIAS + 1)) << (int)DIGITS;
  return (Reals)((RealMask)(series * (Reals)power) & (RealMask)(x > least));
}

// y + sign y^3 / 3 + y^5 / 5 + ...: atanh(y) if sign is 1 and atan(y) if it is -1, for |y| <= 1/3.
KERNEL Reals odd_series(Reals y, Real sign) {
  Reals series = {0};
  UNROLL
  for (int term = BY_PRECISION(4, 15); term >= 0; term--)
    series = (Real)(1.0 / (2 * term + 1)) + sign * y * y * series;
  return y * series;
}

// log(1 + x) for x in [0, 1].
KERNEL Reals reals_log1p(Reals x) {
  return 2 * odd_series(x / (2 + x), 1);
}

KERNEL Reals reals_atan(Reals x) {
  const Real largest = BY_PRECISION(1e15F, 1e100);
  x = reals_clamp(x, -largest, largest);
  for (int halving = 0; halving < 3; halving++) x = x / (1 + reals_sqrt(1 + x * x));
  return 8 * odd_series(x, -1);
}

// The normal tail area over the normal density, for x >= 0. The table is the Chebyshev series of
// that ratio times (x + 4), in the variable (x - 4) / (x + 4), interpolated at 24 nodes.
KERNEL Reals mills_ratio(Reals x) {
  static const double series[] = {
      2.43256042851504,        -1.8842545745794825,     0.55695664909638098,
      -0.12161597214420419,    0.01736070814372663,     -0.00080362120073000989,
      -0.00025203493480687361, 4.7383719270180827e-05,  2.5325891385811314e-06,
      -1.5404069837928376e-06, -8.4749618804262159e-09, 5.1853388438373907e-08,
      -2.8281464207561647e-10, -1.9486602389577148e-09, -2.4919423006567833e-11,
      7.9576151224003411e-11,  4.6176396040209511e-12,  -3.290701044988964e-12,
      -4.3935225827832858e-13, 1.1909339255507706e-13,  3.1789385938433647e-14,
      -3.4902636336653359e-15};
  const Reals inverse = 1 / (x + 4), y = (x - 4) * inverse;
  Reals last = {0}, before = {0};
  for (size_t k = BY_PRECISION(8, sizeof series / sizeof series[0] - 1); k > 0; k--) {
    const Reals next = 2 * y * last + ((Real)series[k] - before);
    before = last;
    last = next;
  }
  return (y * last - before + (Real)series[0]) * inverse;
}

#endif
