// Exact halfspace depth in one dimension, by bisection.
#ifndef TUKEYFY_ALGO_LINE_H
#define TUKEYFY_ALGO_LINE_H

#include "part_witness.h"

// `line` is a location model with one ascending column. Takes O(log n) time.
void line_fewest(const Influences *line, Witness *witness);

#endif
