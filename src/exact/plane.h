// The exact minimum for influences of rank at most two.
#ifndef TUKEYFY_EXACT_PLANE_H
#define TUKEYFY_EXACT_PLANE_H

#include "model/witness.h"

// Offers `witness` the best direction within `dim` (0, 1 or 2) columns that span the influences.
void plane_fewest(Task *task, const Influences *influences, const size_t *columns, size_t dim,
                  Witness *witness);

#endif
