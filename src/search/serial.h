// Lanes for an objective that has no kernel of its own: they are evaluated one after another.
#ifndef TUKEYFY_SEARCH_SERIAL_H
#define TUKEYFY_SEARCH_SERIAL_H

#include "model/objective.h"
#include "search/lanes.h"

// `member` is any direction of the objective's space.
LaneObjective *serial_objective(Task *task, Objective *objective, const double *member);

#endif
