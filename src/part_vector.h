// Small operations on arrays of doubles.
#ifndef TUKEYFY_PART_VECTOR_H
#define TUKEYFY_PART_VECTOR_H

#include <stdbool.h>
#include <stddef.h>

#include "part_kernels.h"

// R compiles at -O2, where a loop is vectorised only on request.
#ifdef _OPENMP
#define SIMD_LOOP _Pragma("omp simd")
#else
#define SIMD_LOOP
#endif

static inline size_t size_min(size_t a, size_t b) {
  return a < b ? a : b;
}

static inline size_t size_max(size_t a, size_t b) {
  return a > b ? a : b;
}

double vector_dot(const double *a, const double *b, size_t length);

double vector_sum(const double *values, size_t length);

// The median size of a few evenly spaced values that are not zero: cheap, and blind to outliers.
double vector_typical_size(const double *values, size_t length);

// target += factor * source
void vector_add_scaled(double *restrict target, double factor, const double *restrict source,
                       size_t length);

// product <- x %*% v, for a column-major x.
void matrix_times(const Kernels *kernels, const double *x, size_t stride, size_t rows,
                  size_t columns, const double *v, double *product);

// Removes from `values` their components along `count` orthonormal axes, stored one after
// another, and stores those components in `along` unless it is NULL.
void vector_orthogonalise(const Kernels *kernels, double *values, size_t length, const double *axes,
                          size_t count, double *along);

// values <- solve(upper, values), for a triangle whose columns start `stride` apart.
void triangle_solve(const double *upper, size_t stride, size_t size, double *values);

void vector_scale(double *values, double factor, size_t length);

// Scales to unit length without overflow. Returns the old length, or 0, with nothing changed,
// if the values are all zero or not all finite.
double vector_normalise(double *values, size_t length);

// The value that would stand at index `rank` after sorting. Reorders the values, leaving the
// smaller ones before that index.
double vector_select(double *values, size_t length, size_t rank);

#endif
