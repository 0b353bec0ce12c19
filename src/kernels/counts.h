// Kernels that read influences and count signs, each value beside its rounding error.
#ifndef TUKEYFY_KERNELS_COUNTS_H
#define TUKEYFY_KERNELS_COUNTS_H

#include "base/rounding.h"
#include "base/vector.h"
#include "kernels/kernels.h"
#include "kernels/simd.h"

KERNEL void differences(const double *x, double center, size_t count, double *restrict value,
                        double *restrict error) {
  SIMD_LOOP
  for (size_t i = 0; i < count; i++) {
    error[i] = rounding_of_input(fabs(x[i]) + fabs(center));
    value[i] = snap_to_zero(x[i] - center, error[i]);
  }
}

KERNEL void margins_add(BlockMargins *restrict margins, double weight, const double *value,
                        const double *error, double summing) {
  const size_t rows = margins->rows;
  SIMD_LOOP
  for (size_t i = 0; i < rows; i++) {
    margins->value[i] += weight * value[i];
    margins->tolerance[i] += fabs(weight) * (error[i] + summing * fabs(value[i]));
  }
}

KERNEL Signs margins_signs(const BlockMargins *margins) {
  DoubleMask positive = {0}, negative = {0};
  for (size_t i = 0; i < margins->rows; i += DOUBLES) {
    const Doubles value = doubles_load(margins->value + i);
    positive -= (DoubleMask)(value > doubles_load(margins->tolerance + i));
    negative -= (DoubleMask)(-value > doubles_load(margins->tolerance + i));
  }
  Signs signs = {0, 0};
  for (size_t k = 0; k < DOUBLES; k++) {
    signs.positive += (size_t)positive[k];
    signs.negative += (size_t)negative[k];
  }
  return signs;
}

#endif
