// What is special to the indicator in the search: a kernel that only counts, hops from the data's
// axes, and a discrete finish.
#ifndef TUKEYFY_SEARCH_COUNTING_H
#define TUKEYFY_SEARCH_COUNTING_H

#include "model/cloud.h"
#include "search/search.h"

// The number of a cloud's points in a halfspace. The cloud may change between passes.
LaneObjective *counting_objective(Task *task, const Cloud *cloud);

// The rest of a search that was started on that objective.
void counting_finish(Task *task, const Cloud *cloud, Search *search, double effort);

#endif
