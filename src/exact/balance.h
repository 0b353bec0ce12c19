// Whitening stretches rounding errors along some axes only, so a residual that looks like rounding
// there may be real. A claim that points surround the origin is therefore checked on the rows as
// given: if positive weights bring each column's sum within its own rounding error of zero, then no
// direction has all those rows clearly on its negative side.
#ifndef TUKEYFY_EXACT_BALANCE_H
#define TUKEYFY_EXACT_BALANCE_H

#include "exact/noise.h"
#include "model/whitening.h"

typedef struct {
  size_t row;
  double weight; // of the row as whitening_rescale() leaves it; not negative
} Term;

// Whether the weights, or ones near them, balance the rows. May reorder the terms.
// `noise` may be NULL.
bool terms_balance(Task *task, const Whitening *whitening, const Noise *noise, Term *terms,
                   size_t count);

// A non-zero row and its errors (dim each), as whitening_rescale() leaves them. `noise` may be
// NULL.
void read_source(const Whitening *whitening, const Noise *noise, size_t row, double *value,
                 double *error);

#endif
