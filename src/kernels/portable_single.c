#define SIMD_SINGLE
#define LANE_CURVES lane_curves_portable
#include "kernels/phi_single.h"
