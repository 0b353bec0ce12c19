// The last step of the search: takes points out of the halfspace one at a time, wherever some
// direction keeps all the others out too. It reaches cells that are thin in many dimensions at
// once, as tied data have.
#ifndef TUKEYFY_SEARCH_FLIP_H
#define TUKEYFY_SEARCH_FLIP_H

#include "model/cloud.h"
#include "search/lanes.h"

// Tries up to `tries` points, nearest the boundary first, and stops once the count is down to
// `lower`. The new direction may clear points by less than single precision can show.
void flip_points(Task *task, const Cloud *cloud, size_t tries, double lower, Candidate *best);

#endif
