#include "kernels/unaligned.h"

#define SIMD_AVX2
#define LANE_CURVES lane_curves_avx2
#define KERNEL_TABLE kernels_avx2
#include "kernels/table.h"
