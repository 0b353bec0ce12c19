// A coordinate made by cos(), sin() or a rotation carries the rounding of its whole row, not of its
// own size: sin(pi) is 1.2e-16. Proofs allow for that, except in a column that shows its small
// entries to be meant, as whole numbers do, and values spread over many orders of magnitude.
#ifndef TUKEYFY_EXACT_NOISE_H
#define TUKEYFY_EXACT_NOISE_H

#include "base/task.h"
#include "model/influences.h"

typedef struct {
  size_t dim;
  double *unit;     // dim: each column's typical size
  double *floor;    // dim: its error in a row of typical size, or 0
  bool has_floor;   // some column has one
  bool is_lopsided; // some row has an entry that is tiny beside the others, and meant
} Noise;

// For `dim` of the columns, none of them zero. Passes over all rows.
Noise noise_new(Task *task, const Influences *influences, const size_t *columns, size_t dim);

// Widens the errors of one row, whose entries lie `stride` apart.
void noise_add(const Noise *noise, const double *value, double *error, size_t stride);

// The influences with those errors, and with entries within them as zeros.
Influences noise_settle(Task *task, const Influences *influences);

#endif
