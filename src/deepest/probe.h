// A short search for halfspaces that hold few points, from directions that are known to be good.
#ifndef TUKEYFY_DEEPEST_PROBE_H
#define TUKEYFY_DEEPEST_PROBE_H

#include "kernels/kernels.h"

typedef struct {
  size_t dim;
  float *points;          // room for n of unit length, row-major
  double *starts, *found; // dim x LANES: unit directions
  double counts[LANES];   // of `found`
} Probe;

Probe *probe_new(Task *task, size_t n, size_t dim);

// Searches among the first `count` points. The first `warm` lanes hop from their `starts`, and the
// others start at random.
void probe_search(Task *task, Probe *probe, size_t count, size_t warm);

#endif
