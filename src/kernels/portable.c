#define KERNEL_TABLE kernels_portable
#include "kernels/table.h"
