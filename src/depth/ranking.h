// Tukey's depth of many queries in one large sample.
#ifndef TUKEYFY_DEPTH_RANKING_H
#define TUKEYFY_DEPTH_RANKING_H

#include "depth/tukey.h"
#include "model/model.h"

typedef struct Ranking Ranking;

// NULL if the data are better served one query at a time.
const Ranking *ranking_new(Task *task, const Model *model);

// False if this query is.
bool ranking_depth(Task *task, const Ranking *ranking, const double *query, double effort,
                   TukeyDepth *depth);

#endif
