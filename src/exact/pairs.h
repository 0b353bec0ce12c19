// Of two opposite points, every open halfspace holds exactly one. Symmetric data are all such
// pairs: every direction is then as good as any other, and a tree search could prune nothing.
#ifndef TUKEYFY_EXACT_PAIRS_H
#define TUKEYFY_EXACT_PAIRS_H

#include "exact/noise.h"
#include "model/cloud.h"

// Takes the pairs that are opposite up to rounding out of the cloud, and counts each in `certain`.
void cancel_opposite_pairs(Task *task, Cloud *cloud, const Noise *noise);

#endif
