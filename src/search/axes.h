// Starting directions along the data's own coordinates.
#ifndef TUKEYFY_SEARCH_AXES_H
#define TUKEYFY_SEARCH_AXES_H

#include "model/cloud.h"

// Stores up to `most` signed axes (dim each, in the cloud's coordinates) whose halfspaces hold the
// fewest points, and fewer than `limit`. Returns how many.
size_t promising_axes(Task *task, const Cloud *cloud, size_t limit, size_t most, double *axes);

#endif
