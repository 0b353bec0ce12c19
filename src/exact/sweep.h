// The exact minimum over all directions in a plane, by an angular sweep.
#ifndef TUKEYFY_EXACT_SWEEP_H
#define TUKEYFY_EXACT_SWEEP_H

#include <stdint.h>

#include "kernels/kernels.h"

// Each vector counts on an arc of directions: a half circle, widened by its rounding error.
typedef struct {
  size_t count;
  uint64_t *starts, *ends;
  double balance;
} Arcs;

// `balance` is a power of two that brings y to about the size of x.
Arcs arcs_new(Task *task, size_t capacity, double balance);

// Skips the vectors that are zero.
void arcs_add(const Task *task, Arcs *arcs, Planar vectors);

// Returns the fewest arcs that any direction lies on, and stores such a direction. Takes O(n log n)
// time at worst, and usually O(n).
size_t sweep_fewest(Task *task, const Arcs *arcs, double direction[2]);

#endif
