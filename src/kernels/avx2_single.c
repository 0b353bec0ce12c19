#include "kernels/unaligned.h"

#define SIMD_AVX2
#define SIMD_SINGLE
#define LANE_CURVES lane_curves_avx2
#include "kernels/phi_single.h"
