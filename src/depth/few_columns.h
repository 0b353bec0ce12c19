// Exact depths of points in a sample of two or three columns, by the quick ways where they apply.
#ifndef TUKEYFY_DEPTH_FEW_COLUMNS_H
#define TUKEYFY_DEPTH_FEW_COLUMNS_H

#include "depth/answer.h"
#include "model/model.h"

typedef struct FewColumns FewColumns;

// For Tukey's depth over all directions. NULL for other models, or if depths need not be exact.
const FewColumns *few_columns_new(Task *task, const Model *model, const Problem *problem,
                                  const Settings *settings, size_t queries);

Answer few_columns_depth(Task *task, const FewColumns *sample, const double *query);

#endif
