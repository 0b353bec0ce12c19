// The search for any objective and space. It follows the plan of the tuned one in search/search.c,
// a direction at a time: many starts, deep annealing, hops, and a finish under the true phi. Its
// step is the paper's projected gradient step with momentum, restarted whenever it goes uphill.
#ifndef TUKEYFY_SEARCH_DESCENT_H
#define TUKEYFY_SEARCH_DESCENT_H

#include "model/objective.h"
#include "model/space.h"

// Tries the `count` given starts as well as its own, and stores the best direction.
Minimum descent_search(Task *task, Objective *objective, const Space *space, double effort,
                       const double *starts, size_t count, double *best);

#endif
