// The search's kernels for AVX-512. A vector holds the lanes twice over: for two rows, or for two
// neighbouring columns. The other kernels gain too little from the width, and stay those for AVX2.
#include <stdlib.h>

#include "base/cpu.h"
#include "base/rounding.h"
#include "kernels/kernels.h"

#if CPU_MAY_HAVE_AVX512
#include <immintrin.h>

#include "kernels/simd.h"

#define WIDE static inline __attribute__((target("avx512f,avx512dq,avx2,fma")))

enum { ROW_GROUP = 8, PAIR_GROUP = 8, NARROW_DIM = 8, BOTH_ROWS = 0xffff, FIRST_ROW = 0xff };

// A pass's band and its running totals, for two rows at a time.
typedef struct {
  __m512 sharpness, offset, slopes;
  __m512i counts;
} Tally;

WIDE __m512 twice(const float *lanes) {
  return _mm512_broadcast_f32x8(_mm256_loadu_ps(lanes));
}

WIDE void add_lanes(float *target, __m256 values) {
  _mm256_storeu_ps(target, _mm256_loadu_ps(target) + values);
}

WIDE __m256 fold(__m512 values) {
  return _mm512_castps512_ps256(values) + _mm512_extractf32x8_ps(values, 1);
}

// Counts the margins of the `live` rows, and returns their slopes.
WIDE INLINED __m512 tally_rows(Tally *tally, __m512 margins, __mmask16 live) {
  const __m512 z = _mm512_fmsub_ps(margins, tally->sharpness, tally->offset);
  const __m512 bump =
      _mm512_maskz_max_ps(live, _mm512_fnmadd_ps(z, z, _mm512_set1_ps(1)), _mm512_setzero_ps());
  const __mmask16 counted =
      _mm512_mask_cmp_ps_mask(live, margins, _mm512_set1_ps(-ROUNDING_OF_FLOAT_MARGIN), _CMP_GT_OQ);
  tally->counts =
      _mm512_mask_add_epi32(tally->counts, counted, tally->counts, _mm512_set1_epi32(1));
  tally->slopes += bump * bump;
  return bump * bump;
}

// In few dimensions the directions and the gradient all fit in registers.
WIDE INLINED void narrow_sums(const float *points, size_t rows, size_t dim, const float *directions,
                              Tally *tally, float *gradient) {
  __m512 aims[NARROW_DIM], sums[NARROW_DIM], columns[NARROW_DIM];
  const __m512i second = _mm512_maskz_set1_epi32(BOTH_ROWS ^ FIRST_ROW, (int)dim);
  UNROLL
  for (size_t j = 0; j < dim; j++) {
    aims[j] = twice(directions + j * LANES);
    sums[j] = _mm512_setzero_ps();
  }
  for (size_t i = 0; i < rows; i += 2) {
    const bool pair = i + 1 < rows;
    // A masked load does not set the processor's own prefetching going.
    __builtin_prefetch(points + i * dim + 512);
    const __m512 both =
        _mm512_maskz_loadu_ps((__mmask16)((1U << (pair ? 2 * dim : dim)) - 1), points + i * dim);
    __m512 margins = _mm512_setzero_ps();
    UNROLL
    for (size_t j = 0; j < dim; j++) {
      columns[j] = _mm512_permutexvar_ps(_mm512_add_epi32(second, _mm512_set1_epi32((int)j)), both);
      margins = _mm512_fmadd_ps(columns[j], aims[j], margins);
    }
    const __m512 slopes = tally_rows(tally, margins, pair ? BOTH_ROWS : FIRST_ROW);
    UNROLL
    for (size_t j = 0; j < dim; j++) sums[j] = _mm512_fmadd_ps(columns[j], slopes, sums[j]);
  }
  UNROLL
  for (size_t j = 0; j < dim; j++) add_lanes(gradient + j * LANES, fold(sums[j]));
}

// Two neighbouring entries of a row, in every lane.
WIDE __m512 pair_at(const float *entries) {
  double both;
  memcpy(&both, entries, sizeof both);
  return _mm512_castpd_ps(_mm512_set1_pd(both));
}

// The slopes of a block, and for each row a byte with a bit for each lane whose band it lies in.
typedef struct {
  float slopes[BLOCK_ROWS + 1][LANES];
  uint8_t inside[BLOCK_ROWS + 2];
} BlockSlopes;

// Stores the margins of `size` rows, ROW_GROUP or 1, two rows to a vector.
WIDE INLINED void group_margins(const float *points, size_t size, size_t dim,
                                const float *directions, __m512 *margins) {
  const __m512i zip = _mm512_set_epi32(15, 7, 14, 6, 13, 5, 12, 4, 11, 3, 10, 2, 9, 1, 8, 0);
  const __m512i evens = _mm512_set_epi32(30, 28, 26, 24, 22, 20, 18, 16, 14, 12, 10, 8, 6, 4, 2, 0);
  const __m512i odds = _mm512_add_epi32(evens, _mm512_set1_epi32(1));
  __m512 sums[ROW_GROUP];
  UNROLL
  for (size_t i = 0; i < ROW_GROUP; i++) sums[i] = _mm512_setzero_ps();
  for (size_t j = 0; j < dim; j += 2) {
    const __m512 two =
        _mm512_maskz_loadu_ps(j + 1 < dim ? BOTH_ROWS : FIRST_ROW, directions + j * LANES);
    const __m512 zipped = _mm512_permutexvar_ps(zip, two);
    UNROLL
    for (size_t i = 0; i < size; i++)
      sums[i] = _mm512_fmadd_ps(pair_at(points + i * dim + j), zipped, sums[i]);
  }
  UNROLL
  for (size_t i = 0; i < size; i += 2) {
    margins[i / 2] = _mm512_permutex2var_ps(sums[i], evens, sums[i + 1]) +
                     _mm512_permutex2var_ps(sums[i], odds, sums[i + 1]);
  }
}

WIDE void lane_margins(const float *points, size_t rows, size_t dim, const float *directions,
                       float *margins) {
  __m512 group[ROW_GROUP / 2];
  size_t i = 0;
  for (; i + ROW_GROUP <= rows; i += ROW_GROUP) {
    group_margins(points + i * dim, ROW_GROUP, dim, directions, group);
    UNROLL
    for (size_t k = 0; k < ROW_GROUP; k += 2)
      _mm512_storeu_ps(margins + (i + k) * LANES, group[k / 2]);
  }
  for (; i < rows; i++) {
    group_margins(points + i * dim, 1, dim, directions, group);
    _mm512_mask_storeu_ps(margins + i * LANES, FIRST_ROW, group[0]);
  }
}

WIDE INLINED void tally_group(const float *points, size_t first, size_t size, size_t dim,
                              const float *directions, Tally *tally, BlockSlopes *block) {
  __m512 margins[ROW_GROUP / 2];
  group_margins(points + first * dim, size, dim, directions, margins);
  UNROLL
  for (size_t i = 0; i < size; i += 2) {
    const __m512 slopes = tally_rows(tally, margins[i / 2], size > 1 ? BOTH_ROWS : FIRST_ROW);
    const __mmask16 inside = _mm512_cmp_ps_mask(slopes, _mm512_setzero_ps(), _CMP_GT_OQ);
    _mm512_storeu_ps(block->slopes[first + i], slopes);
    memcpy(block->inside + first + i, &inside, sizeof inside);
  }
}

// Lists the rows that add to the gradient, and returns how many.
WIDE size_t list_inside(const BlockSlopes *block, size_t rows, uint32_t *list) {
  const __m512i places = _mm512_set_epi32(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
  size_t count = 0;
  for (size_t first = 0; first < rows; first += 16) {
    const __m512i bytes =
        _mm512_cvtepu8_epi32(_mm_loadu_si128((const __m128i *)(block->inside + first)));
    const __mmask16 inside = _mm512_test_epi32_mask(bytes, bytes);
    const __m512i these = _mm512_add_epi32(places, _mm512_set1_epi32((int)first));
    _mm512_storeu_si512(list + count, _mm512_maskz_compress_epi32(inside, these));
    count += (size_t)__builtin_popcount(inside);
  }
  return count;
}

typedef struct {
  const float *points;
  const BlockSlopes *block;
  size_t dim, count;
  uint32_t rows[BLOCK_ROWS];
} InBand;

WIDE INLINED void add_pairs(const InBand *in_band, size_t first, size_t pairs, float *gradient) {
  const __m512i doubled = _mm512_set_epi32(7, 7, 6, 6, 5, 5, 4, 4, 3, 3, 2, 2, 1, 1, 0, 0);
  const __m512i unzip = _mm512_set_epi32(15, 13, 11, 9, 7, 5, 3, 1, 14, 12, 10, 8, 6, 4, 2, 0);
  __m512 sums[PAIR_GROUP];
  UNROLL
  for (size_t k = 0; k < pairs; k++) sums[k] = _mm512_setzero_ps();
  for (size_t i = 0; i < in_band->count; i++) {
    const __m512 slopes =
        _mm512_permutexvar_ps(doubled, twice(in_band->block->slopes[in_band->rows[i]]));
    const float *point = in_band->points + in_band->rows[i] * in_band->dim + first;
    UNROLL
    for (size_t k = 0; k < pairs; k++)
      sums[k] = _mm512_fmadd_ps(pair_at(point + 2 * k), slopes, sums[k]);
  }
  UNROLL
  for (size_t k = 0; k < pairs; k++) {
    float *target = gradient + (first + 2 * k) * LANES;
    _mm512_storeu_ps(target, _mm512_loadu_ps(target) + _mm512_permutexvar_ps(unzip, sums[k]));
  }
}

WIDE INLINED void wide_sums(const float *points, size_t rows, size_t dim, const float *directions,
                            Tally *tally, float *gradient) {
  BlockSlopes block;
  memset(block.inside, 0, sizeof block.inside);
  size_t i = 0, j = 0;
  for (; i + ROW_GROUP <= rows; i += ROW_GROUP)
    tally_group(points, i, ROW_GROUP, dim, directions, tally, &block);
  for (; i < rows; i++) tally_group(points, i, 1, dim, directions, tally, &block);
  InBand in_band;
  in_band.points = points;
  in_band.block = &block;
  in_band.dim = dim;
  in_band.count = list_inside(&block, rows, in_band.rows);
  for (; j + 12 < dim; j += (size_t)2 * PAIR_GROUP) add_pairs(&in_band, j, PAIR_GROUP, gradient);
  switch (j < dim ? (dim - j + 3) / 4 : 0) {
    case 1: add_pairs(&in_band, j, 2, gradient); break;
    case 2: add_pairs(&in_band, j, 4, gradient); break;
    case 3: add_pairs(&in_band, j, 6, gradient); break;
    default: break;
  }
}

WIDE void lane_sums(const float *points, size_t rows, size_t dim, const float *directions,
                    const Band *band, LaneSums *sums) {
  Tally tally = {twice(band->sharpness), _mm512_set1_ps(band->offset), _mm512_setzero_ps(),
                 _mm512_setzero_si512()};
  switch (dim) {
    case 3: narrow_sums(points, rows, 3, directions, &tally, sums->gradient); break;
    case 4: narrow_sums(points, rows, 4, directions, &tally, sums->gradient); break;
    case 5: narrow_sums(points, rows, 5, directions, &tally, sums->gradient); break;
    case 6: narrow_sums(points, rows, 6, directions, &tally, sums->gradient); break;
    case 7: narrow_sums(points, rows, 7, directions, &tally, sums->gradient); break;
    case 8: narrow_sums(points, rows, NARROW_DIM, directions, &tally, sums->gradient); break;
    default: wide_sums(points, rows, dim, directions, &tally, sums->gradient); break;
  }
  add_lanes(sums->slope, fold(tally.slopes));
  int32_t counts[2 * LANES];
  _mm512_storeu_si512(counts, tally.counts);
  for (size_t lane = 0; lane < LANES; lane++)
    sums->count[lane] += counts[lane] + counts[LANES + lane];
}
#endif

const Kernels *kernels_fastest(void) {
  if (!cpu_has_avx2()) return &kernels_portable;
#if CPU_MAY_HAVE_AVX512
  static Kernels widened;
  if (cpu_has_avx512() && getenv("TUKEYFY_NO_AVX512") == NULL) {
    widened = kernels_avx2;
    widened.lane_margins = lane_margins;
    widened.lane_sums = lane_sums;
    return &widened;
  }
#endif
  return &kernels_avx2;
}
