// The entry that inst/benchmarks/scale.R times the search's kernel with.
#include "glue/glue.h"
#include "search/anneal.h"

typedef struct {
  Model model;
  const double *query;
  size_t passes;
} KernelJob;

static void kernel_job(Task *task, size_t index, void *context) {
  (void)index;
  KernelJob *job = context;
  const Influences influences = model_influences_for_counting(task, &job->model, job->query);
  const Whitening whitening = whitening_new(task, &influences);
  const Cloud cloud = cloud_new(task, &whitening);
  // A new band holds every point, so no part of the gradient is skipped.
  Annealer annealer = annealer_new(task, &cloud);
  for (size_t pass = 0; pass < job->passes; pass++) annealer_evaluate(task, &annealer);
  job->passes = annealer.evaluations;
}

// Makes that many passes of objective and gradient, and returns the directions evaluated.
SEXP call_kernel_passes(SEXP model, SEXP query, SEXP passes, SEXP control) {
  KernelJob job = {.model = glue_model(model), .passes = (size_t)Rf_asInteger(passes)};
  job.query = glue_doubles(query, glue_query_length(&job.model));
  glue_run(control, kernel_job, &job, 1, false);
  return Rf_ScalarReal((double)job.passes);
}
