// The objective of polished subspace depth: sum_i prod_s phi(<V_s, T_i>).
//
// An evaluation takes O(n p m r) time and O(n r) memory. It forms the row sums of (X V) o R, never
// the n x pm matrix of vectorised influences.
#ifndef TUKEYFY_MODEL_POLISHED_H
#define TUKEYFY_MODEL_POLISHED_H

#include "model/chart.h"
#include "model/objective.h"

// `chart` must outlive the objective.
Objective *polished_objective(Task *task, const Chart *chart, const Problem *problem);

#endif
