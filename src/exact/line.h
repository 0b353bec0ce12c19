// Exact halfspace depth in one dimension, by bisection.
#ifndef TUKEYFY_EXACT_LINE_H
#define TUKEYFY_EXACT_LINE_H

#include "model/witness.h"

const double *line_sorted(Task *task, const double *values, size_t n);

// `line` is a location model with one ascending column. Takes O(log n) time.
void line_fewest(const Influences *line, Witness *witness);

#endif
