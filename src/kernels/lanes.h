// The search's kernels. Directions lie along the vector, and points are broadcast, so no sum ever
// crosses a vector.
#ifndef TUKEYFY_KERNELS_LANES_H
#define TUKEYFY_KERNELS_LANES_H

#include "base/rounding.h"
#include "kernels/kernels.h"
#include "kernels/masks.h"

enum { ROW_GROUP = 8, WIDEST_COLUMN_GROUP = 12, NARROW_DIM = 6 };

KERNEL INLINED void group_margins(const float *points, size_t rows, size_t dim,
                                  const float *directions, float *margins) {
  Floats sums[ROW_GROUP] = {{0}};
  for (size_t j = 0; j < dim; j++) {
    const Floats direction = floats_load(directions + j * LANES);
    UNROLL
    for (size_t i = 0; i < rows; i++) sums[i] += points[i * dim + j] * direction;
  }
  UNROLL
  for (size_t i = 0; i < rows; i++) floats_store(margins + i * LANES, sums[i]);
}

KERNEL void lane_margins(const float *points, size_t rows, size_t dim, const float *directions,
                         float *margins) {
  for (size_t lane = 0; lane < LANES; lane += FLOATS) {
    size_t i = 0;
    for (; i + ROW_GROUP <= rows; i += ROW_GROUP) {
      group_margins(points + i * dim, ROW_GROUP, dim, directions + lane,
                    margins + i * LANES + lane);
    }
    for (; i < rows; i++) {
      group_margins(points + i * dim, 1, dim, directions + lane, margins + i * LANES + lane);
    }
  }
}

// The points of a block that lie in some lane's band. The others add nothing to the gradient.
typedef struct {
  size_t count;
  const float *points[BLOCK_ROWS];
  Floats slopes[BLOCK_ROWS];
} InBand;

KERNEL INLINED void group_gradient(const InBand *in_band, size_t first, size_t columns,
                                   float *gradient) {
  Floats sums[WIDEST_COLUMN_GROUP] = {{0}};
  for (size_t i = 0; i < in_band->count; i++) {
    const float *point = in_band->points[i] + first;
    UNROLL
    for (size_t j = 0; j < columns; j++) sums[j] += point[j] * in_band->slopes[i];
  }
  UNROLL
  for (size_t j = 0; j < columns; j++) {
    float *target = gradient + (first + j) * LANES;
    floats_store(target, floats_load(target) + sums[j]);
  }
}

KERNEL void add_gradient(const InBand *in_band, size_t dim, float *gradient) {
  size_t j = 0;
  for (; j + WIDEST_COLUMN_GROUP < dim; j += 10) group_gradient(in_band, j, 10, gradient);
  switch ((dim - j + 3) / 4) {
    case 1: group_gradient(in_band, j, 4, gradient); break;
    case 2: group_gradient(in_band, j, 8, gradient); break;
    default: group_gradient(in_band, j, WIDEST_COLUMN_GROUP, gradient); break;
  }
}

KERNEL INLINED void add_totals(LaneSums *sums, size_t lane, FloatMask counts, Floats slopes) {
  FloatMask before;
  memcpy(&before, sums->count + lane, sizeof before);
  counts += before;
  memcpy(sums->count + lane, &counts, sizeof counts);
  floats_store(sums->slope + lane, floats_load(sums->slope + lane) + slopes);
}

// In few dimensions the directions and the gradient all fit in registers, and one loop does it all.
KERNEL INLINED void narrow_sums(const float *points, size_t rows, size_t dim,
                                const float *directions, const Band *band, LaneSums *sums) {
  for (size_t lane = 0; lane < LANES; lane += FLOATS) {
    const Floats sharpness = floats_load(band->sharpness + lane),
                 start = (Floats){0} - band->offset;
    const Floats level = start - ROUNDING_OF_FLOAT_MARGIN * sharpness;
    Floats steep[NARROW_DIM], gradient[NARROW_DIM] = {{0}}, slopes = {0};
    FloatMask counts = {0};
    UNROLL
    for (size_t j = 0; j < dim; j++)
      steep[j] = floats_load(directions + j * LANES + lane) * sharpness;
    for (const float *point = points; point < points + rows * dim; point += dim) {
      Floats z = start;
      UNROLL
      for (size_t j = 0; j < dim; j++) z += point[j] * steep[j];
      const Floats bump = floats_positive_part(1 - z * z), slope = bump * bump;
      counts -= z > level;
      slopes += slope;
      UNROLL
      for (size_t j = 0; j < dim; j++) gradient[j] += point[j] * slope;
    }
    UNROLL
    for (size_t j = 0; j < dim; j++) {
      float *target = sums->gradient + j * LANES + lane;
      floats_store(target, floats_load(target) + gradient[j]);
    }
    add_totals(sums, lane, counts, slopes);
  }
}

KERNEL void wide_sums(const float *points, size_t rows, size_t dim, const float *directions,
                      const Band *band, LaneSums *sums) {
  float margins[BLOCK_ROWS * LANES];
  lane_margins(points, rows, dim, directions, margins);
  const float offset = band->offset;
  for (size_t lane = 0; lane < LANES; lane += FLOATS) {
    const Floats sharpness = floats_load(band->sharpness + lane);
    FloatMask counts = {0};
    Floats slopes = {0};
    InBand in_band;
    size_t found = 0;
    for (size_t i = 0; i < rows; i++) {
      const Floats margin = floats_load(margins + i * LANES + lane);
      const Floats z = margin * sharpness - offset, bump = 1 - z * z;
      const FloatMask inside = bump > 0;
      const Floats slope = (Floats)((FloatMask)(bump * bump) & inside);
      counts -= margin > -ROUNDING_OF_FLOAT_MARGIN;
      slopes += slope;
      in_band.points[found] = points + i * dim;
      in_band.slopes[found] = slope;
      found += mask_any(inside);
    }
    in_band.count = found;
    add_gradient(&in_band, dim, sums->gradient + lane);
    add_totals(sums, lane, counts, slopes);
  }
}

KERNEL void lane_sums(const float *points, size_t rows, size_t dim, const float *directions,
                      const Band *band, LaneSums *sums) {
  switch (dim) {
    case 3: narrow_sums(points, rows, 3, directions, band, sums); break;
    case 4: narrow_sums(points, rows, 4, directions, band, sums); break;
    case 5: narrow_sums(points, rows, 5, directions, band, sums); break;
    case 6: narrow_sums(points, rows, NARROW_DIM, directions, band, sums); break;
    default: wide_sums(points, rows, dim, directions, band, sums); break;
  }
}

KERNEL void lane_gradient(const float *points, size_t rows, size_t dim, const float *weights,
                          float *gradient) {
  for (size_t lane = 0; lane < LANES; lane += FLOATS) {
    InBand in_band;
    size_t found = 0;
    for (size_t i = 0; i < rows; i++) {
      const Floats weight = floats_load(weights + i * LANES + lane);
      in_band.points[found] = points + i * dim;
      in_band.slopes[found] = weight;
      found += mask_any(weight != 0);
    }
    in_band.count = found;
    add_gradient(&in_band, dim, gradient + lane);
  }
}

#endif
