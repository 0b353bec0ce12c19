#define KERNEL_TABLE kernels_portable
#include "part_kernels_table.h"
