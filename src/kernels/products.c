#include "kernels/kernels.h"

#include <string.h>

enum { AXES_AT_ONCE = 16 };

void matrix_times(const Kernels *kernels, const double *x, size_t stride, size_t rows,
                  size_t columns, const double *v, double *product) {
  kernels->rows_times(x, stride, rows, columns, v, memset(product, 0, rows * sizeof(double)));
}

void vector_orthogonalise(const Kernels *kernels, double *values, size_t length, const double *axes,
                          size_t count, double *along) {
  // The second pass removes the rounding error of the first.
  for (size_t pass = 0; pass < 2; pass++) {
    for (size_t first = 0; first < count; first += AXES_AT_ONCE) {
      const size_t group = size_min(AXES_AT_ONCE, count - first);
      double components[AXES_AT_ONCE] = {0};
      kernels->rows_cross(axes + first * length, length, length, group, values, components);
      for (size_t k = 0; k < group; k++) {
        if (along != NULL) along[first + k] = components[k] + (pass > 0 ? along[first + k] : 0);
        components[k] = -components[k];
      }
      kernels->rows_times(axes + first * length, length, length, group, components, values);
    }
  }
}
