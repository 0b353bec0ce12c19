// The depth of one query, by whichever method suits its problem.
#ifndef TUKEYFY_DEPTH_QUERY_H
#define TUKEYFY_DEPTH_QUERY_H

#include "depth/answer.h"
#include "model/model.h"

Answer query_depth(Task *task, const Model *model, const double *query, const Problem *problem,
                   const Settings *settings);

#endif
