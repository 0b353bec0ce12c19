// The one plan by which every depth is searched for: annealing from many starts, then hops from the
// best directions found and scouting runs far from them. A finish follows: see search/counting.h
// for the indicator's, and search/polish.h for all others.
#ifndef TUKEYFY_SEARCH_SEARCH_H
#define TUKEYFY_SEARCH_SEARCH_H

#include "search/anneal.h"
#include "search/plan.h"

typedef struct {
  Annealer annealer;
  const double *data_axes; // as in a chart; NULL for the coordinates themselves
  double lower;            // a proven bound: every stage stops once the value is down to it
  Candidate found[LANES];  // by the last annealing
  Candidate kept[LANES];   // the best of each basin; kept[0] is the best of all
} Search;

// A quick first annealing, which is enough for most points outside the hull or on it. `member` is
// any direction of the space, or NULL for a sphere.
Search search_start(Task *task, LaneObjective *objective, double lower, const double *member);

// Hops from `count` given directions, staying close to them. Then carries out the plan.
void search_explore(Task *task, Search *search, const Plan *plan, const double *starts,
                    size_t count);

// Offers a direction for a place in `kept`.
void search_keep(Search *search, const Candidate *offered);

// The best direction of the basin of this rank, or of the best basin if there are fewer.
static inline const Candidate *search_basin(const Search *search, size_t rank) {
  return &search->kept[isinf(search->kept[rank].value) ? 0 : rank];
}

static inline bool search_is_done(const Search *search) {
  return search->kept->value <= search->lower;
}

#endif
