#define LANE_CURVES lane_curves_portable
#define KERNEL_TABLE kernels_portable
#include "kernels/table.h"
