// Choosing, counting and packing the lanes of single-precision vectors.
#ifndef TUKEYFY_KERNELS_MASKS_H
#define TUKEYFY_KERNELS_MASKS_H

#include "kernels/simd.h"

KERNEL Floats floats_size(Floats values) {
  return (Floats)((FloatMask)values & INT32_MAX);
}

// Both give `b` where `a` is NaN.
KERNEL Floats floats_lesser(Floats a, Floats b) {
#if SIMD_BYTES == 32
  return _mm256_min_ps(a, b);
#else
  return (Floats)(((a < b) & (FloatMask)a) | (~(a < b) & (FloatMask)b));
#endif
}

KERNEL Floats floats_greater(Floats a, Floats b) {
#if SIMD_BYTES == 32
  return _mm256_max_ps(a, b);
#else
  return (Floats)(((a > b) & (FloatMask)a) | (~(a > b) & (FloatMask)b));
#endif
}

KERNEL Floats floats_positive_part(Floats values) {
  return floats_greater(values, (Floats){0});
}

// One bit a lane, the first lowest.
KERNEL unsigned mask_bits(FloatMask mask) {
#if SIMD_BYTES == 32
  return (unsigned)_mm256_movemask_ps((__m256)mask);
#else
  const DoubleMask pairs = (DoubleMask)(mask & (FloatMask){1, 2, 4, 8});
  const uint64_t both = (uint64_t)(pairs[0] | pairs[1]);
  return (unsigned)(both | both >> 32) & 15;
#endif
}

KERNEL FloatMask lane_numbers(void) {
  static const int32_t numbers[] = {0, 1, 2, 3, 4, 5, 6, 7};
  FloatMask lanes;
  memcpy(&lanes, numbers, sizeof lanes);
  return lanes;
}

KERNEL size_t lanes_total(FloatMask counts) {
#if SIMD_BYTES == 32
  __m128i sums = _mm_add_epi32(_mm256_castsi256_si128((__m256i)counts),
                               _mm256_extracti128_si256((__m256i)counts, 1));
  sums = _mm_add_epi32(sums, _mm_srli_si128(sums, 8));
  return (size_t)_mm_cvtsi128_si32(_mm_add_epi32(sums, _mm_srli_si128(sums, 4)));
#else
  const int32_t total = counts[0] + counts[1] + counts[2] + counts[3];
  return (size_t)total;
#endif
}

// Moves the lanes that a mask chooses to the front, in order.
typedef struct {
  FloatMask sources;
  size_t count;
} Packing;

KERNEL Packing packing_of(FloatMask chosen) {
#if SIMD_BYTES == 32
  // For four lanes, the numbers of those chosen, a byte each.
  static const uint32_t numbers[] = {0,      0,        1,        0x0100,    2,      0x0200,
                                     0x0201, 0x020100, 3,        0x0300,    0x0301, 0x030100,
                                     0x0302, 0x030200, 0x030201, 0x03020100};
  const unsigned bits = mask_bits(chosen);
  const uint64_t upper = numbers[bits >> 4] + 0x04040404U;
  const uint64_t bytes = numbers[bits & 15] | upper << 8 * __builtin_popcount(bits & 15);
  return (Packing){(FloatMask)_mm256_cvtepu8_epi32(_mm_set_epi64x(0, (long long)bytes)),
                   (size_t)__builtin_popcount(bits)};
#else
  return (Packing){chosen, lanes_total(-chosen)};
#endif
}

// Stores any 32-bit values, and may write a whole vector.
KERNEL void packing_store(Packing packing, Floats values, void *target) {
#if SIMD_BYTES == 32
  values = _mm256_permutevar8x32_ps(values, (__m256i)packing.sources);
  memcpy(target, &values, sizeof values);
#else
  char *next = target;
  UNROLL
  for (size_t lane = 0; lane < FLOATS; lane++) {
    const int32_t bits = ((FloatMask)values)[lane];
    memcpy(next, &bits, sizeof bits);
    next += packing.sources[lane] & (int32_t)sizeof bits;
  }
#endif
}

#endif
