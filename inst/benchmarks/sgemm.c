// Squares a matrix with the BLAS that R is linked to, in single precision. Called by scale.R.
#include <stddef.h>

void sgemm_(const char *, const char *, const int *, const int *, const int *, const float *,
            const float *, const int *, const float *, const int *, const float *, float *,
            const int *, size_t, size_t);

void square(const int *size, const int *times, const float *matrix, float *product);

void square(const int *size, const int *times, const float *matrix, float *product) {
  const float one = 1, zero = 0;
  for (int k = 0; k < *times; k++) {
    sgemm_("N", "N", size, size, size, &one, matrix, size, matrix, size, &zero, product, size, 1,
           1);
  }
}
