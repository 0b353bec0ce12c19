// The search's discrete finish, for cells too thin for a smooth objective to notice.
//
// A move holds dim - 2 points near the boundary at zero, sweeps the circle of directions that is
// left, and then tilts the held points to the negative side.
#ifndef TUKEYFY_SEARCH_EDGE_H
#define TUKEYFY_SEARCH_EDGE_H

#include "model/cloud.h"
#include "search/lanes.h"

// Makes up to `moves` moves, and takes each that is no worse. Stops once the count is down to
// `lower`. Returns the moves made.
size_t edge_moves(Task *task, const Cloud *cloud, size_t moves, double lower, Candidate *best);

#endif
