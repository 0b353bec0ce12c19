#include "depth/linear.h"

#include "depth/polished.h"
#include "depth/tukey.h"

Answer whole_depth(Task *task, const Influences *influences, const Problem *problem,
                   const Settings *settings) {
  const bool is_tukey = problem_counts_signs(problem) && !method_is_published(settings->method);
  if (!is_tukey || !(rows_fit(influences) || settings->method == METHOD_EXACT)) {
    return polished_depth(task, influences, problem, settings);
  }
  const TukeyDepth depth = tukey_depth(task, influences, settings);
  return tukey_answer(&depth, problem->phi.tie_weight);
}

Answer subspace_depth(Task *task, const Influences *influences, const Subspace *subspace,
                      const Problem *problem, const Settings *settings) {
  if (subspace->dim < problem->space.r) {
    return (Answer){.count = (double)subspace->dim, .outcome = OUTCOME_SMALL_SPAN};
  }
  const Influences seen = subspace_influences(task, subspace, influences);
  Problem within = *problem;
  within.space = space_whole(subspace->dim, problem->space.r);
  if (problem->metric != NULL) {
    within.metric = subspace_metric(task, subspace, problem->metric, influences_width(influences));
  }
  return whole_depth(task, &seen, &within, settings);
}
