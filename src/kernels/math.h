// Elementary functions on vectors, accurate to about 1e-15.
#ifndef TUKEYFY_KERNELS_MATH_H
#define TUKEYFY_KERNELS_MATH_H

#include "kernels/simd.h"

#define LOG_OF_2 0.69314718055994530942
#define INVERSE_ROOT_2_PI 0.39894228040143267794
#define INVERSE_PI 0.31830988618379067154

// exp(x) for x <= 0, as 2^k exp(r) with |r| <= log(2) / 2.
KERNEL Doubles doubles_exp(Doubles x) {
  // Adding this rounds to a whole number, and leaves it in the low bits.
  const double rounder = 0x1.8p52;
  const Doubles bounded = doubles_clamp(x, -700, 0), shifted = bounded * (1 / LOG_OF_2) + rounder;
  // Going through the bits forces that rounding where registers are wider than doubles, as on i686.
  const Doubles r = bounded - (doubles_abs(shifted) - rounder) * LOG_OF_2;
  Doubles series = doubles_all(1);
  UNROLL
  for (int term = 12; term > 0; term--) series = 1 + r * (1.0 / term) * series;
  const DoubleMask power = (((DoubleMask)shifted + 1023) & 0x7ff) << 52;
  return (Doubles)((DoubleMask)(series * (Doubles)power) & (DoubleMask)(x > -700));
}

// y + sign y^3 / 3 + y^5 / 5 + ...: atanh(y) if sign is 1 and atan(y) if it is -1, for |y| <= 1/3.
KERNEL Doubles odd_series(Doubles y, double sign) {
  Doubles series = {0};
  UNROLL
  for (int term = 15; term >= 0; term--) series = 1.0 / (2 * term + 1) + sign * y * y * series;
  return y * series;
}

// log(1 + x) for x in [0, 1].
KERNEL Doubles doubles_log1p(Doubles x) {
  return 2 * odd_series(x / (2 + x), 1);
}

KERNEL Doubles doubles_atan(Doubles x) {
  x = doubles_clamp(x, -1e100, 1e100);
  for (int halving = 0; halving < 3; halving++) x = x / (1 + doubles_sqrt(1 + x * x));
  return 8 * odd_series(x, -1);
}

// The normal tail area over the normal density, for x >= 0. The table is the Chebyshev series of
// that ratio times (x + 4), in the variable (x - 4) / (x + 4), interpolated at 24 nodes.
KERNEL Doubles mills_ratio(Doubles x) {
  static const double series[] = {
      2.43256042851504,        -1.8842545745794825,     0.55695664909638098,
      -0.12161597214420419,    0.01736070814372663,     -0.00080362120073000989,
      -0.00025203493480687361, 4.7383719270180827e-05,  2.5325891385811314e-06,
      -1.5404069837928376e-06, -8.4749618804262159e-09, 5.1853388438373907e-08,
      -2.8281464207561647e-10, -1.9486602389577148e-09, -2.4919423006567833e-11,
      7.9576151224003411e-11,  4.6176396040209511e-12,  -3.290701044988964e-12,
      -4.3935225827832858e-13, 1.1909339255507706e-13,  3.1789385938433647e-14,
      -3.4902636336653359e-15};
  const Doubles inverse = 1 / (x + 4), y = (x - 4) * inverse;
  Doubles last = {0}, before = {0};
  for (size_t k = sizeof series / sizeof series[0] - 1; k > 0; k--) {
    const Doubles next = 2 * y * last + (series[k] - before);
    before = last;
    last = next;
  }
  return (y * last - before + series[0]) * inverse;
}

#endif
