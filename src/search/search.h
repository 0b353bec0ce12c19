// The tuned search for the halfspace that holds the fewest points of a cloud: annealing from many
// starts, hops from the best directions found, and a discrete finish.
#ifndef TUKEYFY_SEARCH_SEARCH_H
#define TUKEYFY_SEARCH_SEARCH_H

#include "search/anneal.h"

typedef struct {
  Annealer annealer;
  double effort;
  Candidate found[LANES]; // by the last annealing
  Candidate kept[LANES];  // the best of each basin; kept[0] is the best of all
} Search;

// A quick first annealing, which is enough for most points outside the hull or on it.
Search search_start(Task *task, const Cloud *cloud, double effort);

// The rest of the search. Stops once the count is down to `lower`, a proven bound.
void search_finish(Task *task, Search *search, size_t lower);

#endif
