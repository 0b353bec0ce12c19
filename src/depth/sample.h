// Exact depths of points in a sample of two or three columns, by the quick ways where they apply.
#ifndef TUKEYFY_DEPTH_SAMPLE_H
#define TUKEYFY_DEPTH_SAMPLE_H

#include "depth/answer.h"
#include "model/model.h"

typedef struct ExactSample ExactSample;

// For Tukey's depth over all directions. NULL for other models, or if depths need not be exact.
const ExactSample *exact_sample_new(Task *task, const Model *model, const Problem *problem,
                                    const Settings *settings, size_t queries);

Answer exact_sample_depth(Task *task, const ExactSample *sample, const double *query);

#endif
