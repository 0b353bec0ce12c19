// The kernels that find, among all the rows of a sample, those near one query's boundary.
#ifndef TUKEYFY_KERNELS_BAND_H
#define TUKEYFY_KERNELS_BAND_H

#include <float.h>

#include "kernels/kernels.h"
#include "kernels/masks.h"

// In a word with a longer row, its rounding would put the short ones in doubt.
enum { MODEST_RADIUS = 1000 };

// These two return the rows near the boundary among WORD_ROWS, as bits. A `plain` sieve has no
// signs and two sides.
KERNEL INLINED uint64_t scan_word(const Sieve *in, size_t dim, bool plain, size_t first,
                                  FloatMask *positive) {
  uint64_t word = 0;
  for (size_t i = 0; i < WORD_ROWS; i += FLOATS) {
    const float *tile = in->tiles + (first + i / TILE_ROWS * TILE_ROWS) * dim + i % TILE_ROWS;
    Floats margin = {0}, square = {0};
    UNROLL
    for (size_t j = 0; j < dim; j++) {
      const Floats offset = floats_load(tile + j * TILE_ROWS) - in->origin[j];
      margin += offset * in->direction[j];
      square += offset * offset;
    }
    if (!plain && in->signs != NULL) {
      const Floats sign = floats_load(in->signs + first + i);
      margin *= sign;
      square *= sign * sign;
    }
    const Floats distance = !plain && in->one_sided ? floats_positive_part(-margin) : margin;
    const FloatMask inside =
        distance * distance < square * (in->sine * in->sine) + in->slack * in->slack;
    *positive -= (margin >= 0) & ~inside;
    word |= (uint64_t)mask_bits(inside) << i;
  }
  return word;
}

KERNEL INLINED uint64_t count_word(const Sieve *in, size_t dim, bool plain, size_t first,
                                   FloatMask *positive) {
  const float doubt = in->sine * in->radii[first / WORD_ROWS] + in->slack;
  uint64_t word = 0;
  for (size_t i = 0; i < WORD_ROWS; i += FLOATS) {
    const float *tile = in->tiles + (first + i / TILE_ROWS * TILE_ROWS) * dim + i % TILE_ROWS;
    Floats margin = (Floats){0} - in->offset;
    UNROLL
    for (size_t j = 0; j < dim; j++) margin += floats_load(tile + j * TILE_ROWS) * in->direction[j];
    if (!plain && in->signs != NULL) margin *= floats_load(in->signs + first + i);
    *positive -= margin > doubt;
    word |= (uint64_t)mask_bits((margin <= doubt) & (margin >= -doubt)) << i;
  }
  return word;
}

KERNEL INLINED void scan_tiles(const Sieve *restrict sieve, size_t dim, bool plain, size_t first,
                               size_t end, Sifted *sifted) {
  FloatMask positive = {0};
  uint32_t *restrict near = sifted->near + sifted->count;
  for (; first < end; first += WORD_ROWS) {
    if (sieve->radii[first / WORD_ROWS] < sieve->least_radius) continue;
    uint64_t word = sieve->slack > 0 && sieve->radii[first / WORD_ROWS] < MODEST_RADIUS
                        ? count_word(sieve, dim, plain, first, &positive)
                        : scan_word(sieve, dim, plain, first, &positive);
    // Four at a time, whether there are that many or not, spares most of the branches.
    while (word != 0) {
      UNROLL
      for (size_t k = 0; k < 4; k++) {
        *near = (uint32_t)first + (uint32_t)__builtin_ctzll(word | UINT64_C(1) << 63);
        near += word != 0;
        word &= word - 1;
      }
    }
  }
  sifted->count = (size_t)(near - sifted->near);
  sifted->positive += lanes_total(positive);
}

KERNEL void band_scan(const Sieve *sieve, size_t first, size_t end, Sifted *sifted) {
  switch (sieve->one_sided || sieve->signs != NULL ? 0 : sieve->dim) {
    case 3: scan_tiles(sieve, 3, true, first, end, sifted); break;
    case 4: scan_tiles(sieve, 4, true, first, end, sifted); break;
    case 5: scan_tiles(sieve, 5, true, first, end, sifted); break;
    case 6: scan_tiles(sieve, 6, true, first, end, sifted); break;
    default: scan_tiles(sieve, sieve->dim, false, first, end, sifted); break;
  }
}

// A vector of rows at a time, so that their roots and divisions are vectors too.
KERNEL void band_gather(const Sieve *sieve, const uint32_t *near, size_t count, float *points) {
  const size_t dim = sieve->dim;
  for (size_t first = 0; first < count; first += FLOATS) {
    const float *rows[FLOATS];
    Floats square = {0}, sign = {0};
    UNROLL
    for (size_t k = 0; k < FLOATS; k++) {
      const size_t i = near[size_min(first + k, count - 1)];
      rows[k] = sieve->tiles + i / TILE_ROWS * TILE_ROWS * dim + i % TILE_ROWS;
      sign[k] = sieve->signs != NULL ? sieve->signs[i] : 1;
    }
    Floats offsets[SIEVE_MOST_DIM];
    for (size_t j = 0; j < dim; j++) {
      Floats column = {0};
      UNROLL
      for (size_t k = 0; k < FLOATS; k++) column[k] = rows[k][j * TILE_ROWS];
      offsets[j] = column - sieve->origin[j];
      square += offsets[j] * offsets[j];
    }
    const Floats scale = sign / floats_sqrt(square + FLT_MIN);
    for (size_t j = 0; j < dim; j++) {
      const Floats unit = offsets[j] * scale;
      UNROLL
      for (size_t k = 0; k < FLOATS; k++) points[(first + k) * dim + j] = unit[k];
    }
  }
}

KERNEL size_t differing_bits(const uint64_t *a, const uint64_t *b, size_t words) {
  size_t count = 0;
  for (size_t k = 0; k < words; k++) count += (size_t)__builtin_popcountll(a[k] ^ b[k]);
  return count;
}

#endif
