// Products of a column-major matrix and a vector, for the general objective.
#ifndef TUKEYFY_KERNELS_ROWS_H
#define TUKEYFY_KERNELS_ROWS_H

#include "kernels/simd.h"

enum { RUNNING_SUMS = 8 };

KERNEL INLINED void times_vectors(const double *x, size_t stride, size_t vectors, size_t columns,
                                  const double *v, double *product) {
  Doubles sums[RUNNING_SUMS] = {{0}};
  for (size_t j = 0; j < columns; j++) {
    UNROLL
    for (size_t k = 0; k < vectors; k++)
      sums[k] += v[j] * doubles_load(x + j * stride + k * DOUBLES);
  }
  UNROLL
  for (size_t k = 0; k < vectors; k++) {
    doubles_store(product + k * DOUBLES, doubles_load(product + k * DOUBLES) + sums[k]);
  }
}

KERNEL void rows_times(const double *x, size_t stride, size_t rows, size_t columns, const double *v,
                       double *product) {
  const size_t run = (size_t)RUNNING_SUMS * DOUBLES;
  size_t i = 0;
  for (; i + run <= rows; i += run)
    times_vectors(x + i, stride, RUNNING_SUMS, columns, v, product + i);
  for (; i + DOUBLES <= rows; i += DOUBLES)
    times_vectors(x + i, stride, 1, columns, v, product + i);
  for (; i < rows; i++) {
    double sum = 0;
    for (size_t j = 0; j < columns; j++) sum += v[j] * x[j * stride + i];
    product[i] += sum;
  }
}

KERNEL INLINED void cross_columns(const double *x, size_t stride, size_t rows, size_t columns,
                                  const double *weights, double *totals) {
  Doubles sums[RUNNING_SUMS] = {{0}};
  const size_t whole = rows - rows % DOUBLES;
  for (size_t i = 0; i < whole; i += DOUBLES) {
    UNROLL
    for (size_t j = 0; j < columns; j++) {
      sums[j] += doubles_load(weights + i) * doubles_load(x + j * stride + i);
    }
  }
  UNROLL
  for (size_t j = 0; j < columns; j++) {
    double total = doubles_sum(sums[j]);
    for (size_t i = whole; i < rows; i++) total += weights[i] * x[j * stride + i];
    totals[j] += total;
  }
}

KERNEL void rows_cross(const double *x, size_t stride, size_t rows, size_t columns,
                       const double *weights, double *sums) {
  size_t j = 0;
  for (; j + RUNNING_SUMS <= columns; j += RUNNING_SUMS) {
    cross_columns(x + j * stride, stride, rows, RUNNING_SUMS, weights, sums + j);
  }
  for (; j + 2 <= columns; j += 2)
    cross_columns(x + j * stride, stride, rows, 2, weights, sums + j);
  if (j < columns) cross_columns(x + j * stride, stride, rows, 1, weights, sums + j);
}

#endif
