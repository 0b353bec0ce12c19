// Chooses among the exact methods for rank three and up, by what they are expected to cost.
#ifndef TUKEYFY_EXACT_EXACT_H
#define TUKEYFY_EXACT_EXACT_H

#include "exact/proof.h"

// The cost rule of method "auto". It depends on the size of the cloud alone.
bool exact_is_cheap(const Cloud *cloud);

// Closes the interval, if the deadline allows. `direction` is a good one in the cloud's
// coordinates. Returns false, at once and with what bounds come cheaply, if the work is hopeless.
// May take points out of the cloud.
bool exact_fewest(Task *task, Cloud *cloud, const double *direction, Proof *proof);

// Raises the lower end by disjoint hulls.
void exact_raise_by_hulls(Task *task, const Cloud *cloud, const double *direction, Proof *proof);

#endif
