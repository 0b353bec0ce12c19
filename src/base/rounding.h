// The one home of tolerances. Each is a multiple of the rounding error of the terms involved, so
// that no change of units changes a depth.
#ifndef TUKEYFY_BASE_ROUNDING_H
#define TUKEYFY_BASE_ROUNDING_H

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>

// How far an input, or a difference of inputs, may be from the number that was meant. `magnitude`
// is the sum of their absolute values. Covers decimal conversion and a few operations by the user.
static inline double rounding_of_input(double magnitude) {
  return 2 * DBL_EPSILON * magnitude;
}

// The error of adding `terms` products in any order, fused or not, whose absolute values sum to
// `magnitude`.
static inline double rounding_of_sum(double magnitude, size_t terms) {
  return (double)(terms + 1) * (DBL_EPSILON / 2) * magnitude;
}

// The error that p coefficients fitted to n rows bring to a fitted value. They carry the rounding
// of the rows they came from, so `typical` is the magnitude of a typical row's terms.
static inline double rounding_of_fit(double typical, size_t n, size_t p) {
  return (8 + (double)p + sqrt((double)n)) * DBL_EPSILON * typical;
}

// The error of any coordinate of a row of this size that came from an angle of up to a turn or two.
static inline double rounding_of_row(double size) {
  return 16 * DBL_EPSILON * size;
}

// Whether a size is about what rounding leaves of a coordinate that should be zero.
static inline bool is_like_rounding(double size, double row_size) {
  return size <= rounding_of_row(row_size) && size >= DBL_EPSILON / 1024 * row_size;
}

// A value within its error of zero is zero.
static inline double snap_to_zero(double value, double error) {
  return fabs(value) <= error ? 0 : value;
}

// The relative error allowed in a quantity that many operations have led to.
#define ROUNDING_OF_DERIVED (1024 * DBL_EPSILON)

// The error of a single-precision margin between a unit row and a unit direction.
#define ROUNDING_OF_FLOAT_MARGIN (16 * FLT_EPSILON)

#endif
