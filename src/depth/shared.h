// Set-up that depends on the data alone, and so is made once for all the queries of a batch.
#ifndef TUKEYFY_DEPTH_SHARED_H
#define TUKEYFY_DEPTH_SHARED_H

#include "depth/answer.h"
#include "model/model.h"

typedef struct Shared Shared;

// NULL if nothing is worth sharing. The number of `queries` may decide only on set-up that changes
// no count.
const Shared *shared_new(Task *task, const Model *model, const Problem *problem,
                         const Settings *settings, size_t queries);

// The order in which to take `count` queries, one a column, or NULL for their own.
const uint32_t *shared_order(Task *task, const Shared *shared, const double *queries, size_t count);

// False if the query is left to the usual methods. Threads may call it side by side.
bool shared_depth(Task *task, const Shared *shared, const double *query, Answer *answer);

#endif
