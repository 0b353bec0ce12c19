// The exact minimum for influences of rank at most two.
#ifndef TUKEYFY_EXACT_PLANE_H
#define TUKEYFY_EXACT_PLANE_H

#include "exact/noise.h"
#include "exact/sweep.h"
#include "model/witness.h"

// Offers `witness` the best direction within `dim` (0, 1 or 2) columns that span the influences.
void plane_fewest(Task *task, const Influences *influences, const size_t *columns, size_t dim,
                  Witness *witness);

// A power of two that brings the second column to the size of the first, without rounding.
double plane_balance(const Influences *influences, const size_t *columns);

// Adds the arcs of all rows of two columns. `noise` may be NULL.
void plane_add_arcs(Task *task, const Influences *influences, const size_t *columns,
                    const Noise *noise, Arcs *arcs);

#endif
