// The deepest line of a simple regression, exactly, by branch and bound over its slope.
#ifndef TUKEYFY_DEEPEST_LINE_H
#define TUKEYFY_DEEPEST_LINE_H

#include "base/task.h"

typedef struct {
  double slope;
  size_t pivot; // a point that the line passes through
  size_t count; // its regression depth, in observations
} DeepestLine;

// The n points are in ascending order of x.
DeepestLine deepest_line(Task *task, const double *x, const double *y, size_t n);

#endif
