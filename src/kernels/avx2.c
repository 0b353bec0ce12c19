#define SIMD_AVX2
#define KERNEL_TABLE kernels_avx2
#include "kernels/table.h"
