// The conditioning's kernels, on a column-major block of rows in double precision.
#ifndef TUKEYFY_KERNELS_BLOCK_H
#define TUKEYFY_KERNELS_BLOCK_H

#include <float.h>
#include <math.h>

#include "base/vector.h"
#include "kernels/kernels.h"
#include "kernels/simd.h"

enum { TILE_COLUMNS = PADDING, TILE_VECTORS = 2 };

KERNEL void block_transform(double *block, size_t dim, const double *upper) {
  // From the right, since a new column needs the old ones to its left.
  for (size_t tile = (dim + TILE_COLUMNS - 1) / TILE_COLUMNS; tile-- > 0;) {
    const size_t first = tile * TILE_COLUMNS, depth = size_min(first + TILE_COLUMNS, dim);
    for (double *rows = block; rows < block + BLOCK_ROWS; rows += (size_t)TILE_VECTORS * DOUBLES) {
      Doubles sums[TILE_COLUMNS][TILE_VECTORS] = {{{0}}};
      for (size_t j = 0; j < depth; j++) {
        UNROLL
        for (size_t k = 0; k < TILE_COLUMNS; k++) {
          UNROLL
          for (size_t v = 0; v < TILE_VECTORS; v++) {
            sums[k][v] +=
                upper[(first + k) * dim + j] * doubles_load(rows + j * BLOCK_ROWS + v * DOUBLES);
          }
        }
      }
      UNROLL
      for (size_t k = 0; k < TILE_COLUMNS; k++) {
        UNROLL
        for (size_t v = 0; v < TILE_VECTORS; v++) {
          doubles_store(rows + (first + k) * BLOCK_ROWS + v * DOUBLES, sums[k][v]);
        }
      }
    }
  }
}

KERNEL void block_gram(const double *block, size_t dim, double *gram) {
  for (size_t right = 0; right < dim; right += TILE_COLUMNS) {
    for (size_t left = 0; left < size_min(right + TILE_COLUMNS, dim); left += 2) {
      Doubles sums[TILE_COLUMNS][2] = {{{0}}};
      for (const double *rows = block; rows < block + BLOCK_ROWS; rows += DOUBLES) {
        UNROLL
        for (size_t k = 0; k < TILE_COLUMNS; k++) {
          const Doubles column = doubles_load(rows + (right + k) * BLOCK_ROWS);
          sums[k][0] += column * doubles_load(rows + left * BLOCK_ROWS);
          sums[k][1] += column * doubles_load(rows + (left + 1) * BLOCK_ROWS);
        }
      }
      UNROLL
      for (size_t k = 0; k < TILE_COLUMNS; k++) {
        gram[(right + k) * dim + left] += doubles_sum(sums[k][0]);
        if (left + 1 < dim) gram[(right + k) * dim + left + 1] += doubles_sum(sums[k][1]);
      }
    }
  }
}

// DBL_MIN keeps the reciprocal of a zero or subnormal size finite.
KERNEL void block_scale(double *block, size_t dim, const double *scale) {
  const double *end = block + BLOCK_ROWS;
  for (double *rows = block; rows < end; rows += DOUBLES) {
    // Rows are brought to unit size both before and after the columns, so that neither a huge row
    // nor a tiny column can overflow.
    Doubles before = {0}, after = {0};
    for (size_t j = 0; j < dim; j++) before += doubles_abs(doubles_load(rows + j * BLOCK_ROWS));
    before = 1 / (before + DBL_MIN);
    for (size_t j = 0; j < dim; j++) {
      const Doubles scaled = doubles_load(rows + j * BLOCK_ROWS) * before * scale[j];
      doubles_store(rows + j * BLOCK_ROWS, scaled);
      after += doubles_abs(scaled);
    }
    after = 1 / (after + DBL_MIN);
    for (size_t j = 0; j < dim; j++) {
      doubles_store(rows + j * BLOCK_ROWS, doubles_load(rows + j * BLOCK_ROWS) * after);
    }
  }
}

KERNEL void block_normalise(double *block, size_t dim, double *lengths) {
  for (size_t i = 0; i < BLOCK_ROWS; i += DOUBLES) {
    double *rows = block + i;
    Doubles squares = {0};
    for (size_t j = 0; j < dim; j++) {
      squares += doubles_load(rows + j * BLOCK_ROWS) * doubles_load(rows + j * BLOCK_ROWS);
    }
    const Doubles length = doubles_sqrt(squares), factor = 1 / (length + DBL_MIN);
    doubles_store(lengths + i, length);
    for (size_t j = 0; j < dim; j++) {
      doubles_store(rows + j * BLOCK_ROWS, doubles_load(rows + j * BLOCK_ROWS) * factor);
    }
  }
}

#endif
