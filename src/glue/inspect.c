// Entries that let tests and benchmarks look at the solver's parts.
#include <string.h>

#include "glue/glue.h"
#include "model/polished.h"
#include "search/barycentric.h"
#include "search/counting.h"
#include "search/products.h"

typedef struct {
  GlueQuery at;
  Problem problem;
  const double *direction;
  size_t passes;
  SEXP result;
} InspectJob;

static InspectJob read_job(SEXP problem, SEXP query) {
  InspectJob job = {.at = glue_query(glue_field(problem, "model"), query)};
  job.problem = glue_problem(problem, &job.at.model);
  if (job.problem.metric_kind == METRIC_GIVEN) {
    const size_t width = job.problem.space.dim;
    job.problem.metric = glue_doubles(glue_field(problem, "metric"), width * width);
  }
  return job;
}

// Room for c(value, gradient) in a field of the result.
static double *report(const InspectJob *job, R_xlen_t field, size_t size) {
  return REAL(glue_set(job->result, field, Rf_allocVector(REALSXP, (R_xlen_t)size + 1)));
}

static void report_lane(Task *task, const InspectJob *job, LaneObjective *lanes) {
  const size_t size = space_size(&lanes->space);
  float *directions = NEW(task, float, size, LANES), widths[LANES];
  for (size_t lane = 0; lane < LANES; lane++) {
    lane_set(directions, size, lane, job->direction);
    widths[lane] = 1e-4F;
  }
  LanePass pass = {.gradient = NULL};
  lanes->pass(task, lanes, directions, widths, &pass);
  double *single = report(job, 1, size);
  single[0] = pass.value[LANES - 1];
  lane_get(pass.gradient, size, LANES - 1, single + 1);
}

static void objective_job(Task *task, size_t index, void *context) {
  (void)index;
  const InspectJob *job = context;
  const Problem *problem = &job->problem;
  const Influences in = model_influences(task, &job->at.model, job->at.query);
  Chart chart = {.space = problem->space};
  if (problem->space.kind == SPACE_RANK_ONE) {
    chart = chart_rank_one(task, &in, problem, false);
  } else if (problem->triples == 0 && !chart_new(task, &in, problem, false, &chart)) {
    return;
  }
  Objective *objective =
      problem->triples > 0
          ? barycentric_objective(task, in.x, in.n, in.p, problem->phi, problem->triples)
          : polished_objective(task, &chart, problem);
  double *twice = report(job, 0, objective_size(objective));
  twice[0] = objective_evaluate(task, objective, job->direction, SMOOTHING_NONE, twice + 1);
  LaneObjective *lanes = problem->triples > 0 ? NULL : products_objective(task, &chart, problem);
  if (lanes != NULL) report_lane(task, job, lanes);
}

// The value and gradient in each precision, at the first entries of `direction`, which is as long
// as the user's but in the solver's coordinates. A metric is given as the matrix `metric`.
SEXP call_objective(SEXP problem, SEXP query, SEXP direction, SEXP control) {
  const char *fields[] = {"double", "single", ""};
  InspectJob job = read_job(problem, query);
  job.direction = glue_doubles(direction, space_size(&job.problem.space));
  job.result = PROTECT(Rf_mkNamed(VECSXP, fields));
  glue_run(control, objective_job, &job, 1, false);
  UNPROTECT(1);
  return job.result;
}

static void kernel_job(Task *task, size_t index, void *context) {
  (void)index;
  const InspectJob *job = context;
  const Influences influences = model_influences_for_counting(task, &job->at.model, job->at.query);
  const Whitening whitening = whitening_new(task, &influences);
  const Cloud cloud = cloud_new(task, &whitening);
  LaneObjective *objective = counting_objective(task, &cloud);
  // At the origin every point is in the band, so no part of the gradient is skipped.
  const float *directions = NEW_ZERO(task, float, cloud.dim, LANES);
  float widths[LANES];
  for (size_t lane = 0; lane < LANES; lane++) widths[lane] = 1;
  LanePass pass;
  for (size_t k = 0; k < job->passes; k++)
    objective->pass(task, objective, directions, widths, &pass);
}

// Makes that many passes of the indicator's kernel, and returns the directions evaluated.
SEXP call_kernel_passes(SEXP model, SEXP query, SEXP passes, SEXP control) {
  InspectJob job = {.at = glue_query(model, query), .passes = (size_t)Rf_asInteger(passes)};
  glue_run(control, kernel_job, &job, 1, false);
  return Rf_ScalarReal((double)job.passes * LANES);
}

typedef struct {
  Space space;
  double *direction;
  bool found;
} ProjectJob;

static void project_job(Task *task, size_t index, void *context) {
  (void)index;
  ProjectJob *job = context;
  job->found = space_project(task, &job->space, job->direction);
}

// The projection of a dim x r matrix, or NULL if it has none.
SEXP call_project(SEXP space, SEXP direction, SEXP control) {
  const int dim = Rf_nrows(direction), r = Rf_ncols(direction);
  const size_t size = (size_t)dim * (size_t)r;
  ProjectJob job = {.space = glue_space(space, (size_t)dim, (size_t)r)};
  SEXP result = PROTECT(Rf_allocMatrix(REALSXP, dim, r));
  job.direction = memcpy(REAL(result), glue_doubles(direction, size), size * sizeof(double));
  glue_run(control, project_job, &job, 1, false);
  UNPROTECT(1);
  return job.found ? result : R_NilValue;
}
