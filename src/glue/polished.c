// The entries for the general solvers. A `frame` is a list made in R/frame.R or R/depth-triangle.R.
#include <string.h>

#include "exact/triangles.h"
#include "glue/glue.h"
#include "model/polished.h"
#include "paper/paper.h"
#include "search/descent.h"

// These jobs run on the main thread, one at a time, so they may call R.
typedef struct {
  SEXP frame, control, result;
  size_t dim, r;
  const double *directions; // the starts, or the one to evaluate
  size_t count;
  double blur;
} FrameJob;

static Objective *read_objective(Task *task, const FrameJob *job) {
  SEXP list = job->frame, x = glue_field(list, "x"), residual = glue_field(list, "residual");
  const size_t n = (size_t)Rf_nrows(x), p = (size_t)Rf_ncols(x);
  const size_t m = Rf_isNull(residual) ? 1 : (size_t)Rf_ncols(residual), width = p * m;
  const Phi phi = glue_phi(glue_field(list, "phi"));
  if (!Rf_isNull(glue_field(list, "triples"))) {
    if (job->r != 2 || n < 3) Rf_error("internal error: no triangles");
    const size_t triples = (size_t)glue_number(list, "triples");
    return triangle_objective(task, glue_doubles(x, n * job->dim), n, job->dim, phi, triples);
  }
  const Frame frame = {.influences = {.kernels = task->kernels,
                                      .n = n,
                                      .p = p,
                                      .m = m,
                                      .x = glue_doubles(x, n * p),
                                      .residual = glue_optional(list, "residual", n * m),
                                      .shift = glue_optional(list, "shift", width)},
                       .cone = glue_optional(list, "cone", job->r * job->r),
                       .basis = glue_optional(list, "basis", width * job->dim),
                       .outer_sign = glue_number(list, "outer_sign"),
                       .row_weight = glue_optional(list, "row_weight", n),
                       .normalise = glue_flag(list, "normalise"),
                       .metric = glue_optional(list, "metric", width * width)};
  const size_t lifted = frame.outer_sign != 0 ? job->dim * job->dim : job->dim;
  if (frame.basis == NULL && lifted != width) Rf_error("internal error: `dim` does not fit");
  return polished_objective(task, &frame, job->dim, job->r, phi);
}

static void run_frame_job(Job run, FrameJob *job, SEXP directions) {
  job->dim = (size_t)glue_number(job->frame, "dim");
  job->r = (size_t)glue_number(job->frame, "r");
  if (job->dim * job->r == 0) Rf_error("internal error: no directions");
  job->count = (size_t)Rf_xlength(directions) / (job->dim * job->r);
  job->directions = glue_doubles(directions, job->count * job->dim * job->r);
  glue_set(job->result, 1, Rf_allocMatrix(REALSXP, (int)job->dim, (int)job->r));
  glue_run(job->control, run, job, job->count > 0, false);
}

static void objective_job(Task *task, size_t index, void *context) {
  (void)index;
  const FrameJob *job = context;
  double *gradient =
      memset(REAL(VECTOR_ELT(job->result, 1)), 0, job->dim * job->r * sizeof(double));
  const double value = objective_evaluate(task, read_objective(task, job), job->directions,
                                          (Smoothing){.zoom = 1, .blur = job->blur}, gradient);
  glue_set(job->result, 0, Rf_ScalarReal(value));
}

SEXP call_objective(SEXP frame, SEXP direction, SEXP blur, SEXP control) {
  const char *fields[] = {"value", "gradient", ""};
  FrameJob job = {.frame = frame, .control = control, .blur = Rf_asReal(blur)};
  job.result = PROTECT(Rf_mkNamed(VECSXP, fields));
  run_frame_job(objective_job, &job, direction);
  UNPROTECT(1);
  return job.result;
}

enum { TRACE_FIELD = 4, TRACE_SCALARS = 7 };

// Adds c(start, zeta, iteration, objective, theta, rho, slack, v, w) to the front of the trace.
static void record_iterate(void *context, const Iterate *iterate) {
  const FrameJob *job = context;
  const size_t size = job->dim * job->r;
  const double scalars[TRACE_SCALARS] = {(double)iterate->start + 1,
                                         iterate->zeta,
                                         (double)iterate->iteration,
                                         iterate->objective,
                                         iterate->theta,
                                         iterate->rho,
                                         iterate->slack};
  SEXP row = PROTECT(Rf_allocVector(REALSXP, (R_xlen_t)(TRACE_SCALARS + 2 * size)));
  memcpy(REAL(row), scalars, sizeof scalars);
  memcpy(REAL(row) + TRACE_SCALARS, iterate->v, size * sizeof(double));
  memcpy(REAL(row) + TRACE_SCALARS + size, iterate->w, size * sizeof(double));
  glue_set(job->result, TRACE_FIELD, Rf_cons(row, VECTOR_ELT(job->result, TRACE_FIELD)));
  UNPROTECT(1);
}

static PaperSettings read_paper_settings(FrameJob *job, bool accelerated) {
  SEXP control = job->control;
  return (PaperSettings){.accelerated = accelerated,
                         .surrogate = (PhiKind)glue_choice(control, "surrogate", phi_names),
                         .zeta_max = glue_number(control, "zeta_max"),
                         .alpha = glue_number(control, "zeta_growth"),
                         .rho_min = glue_number(control, "rho_min"),
                         .beta = glue_number(control, "rho_growth"),
                         .line_searches = (size_t)glue_number(control, "line_searches"),
                         .norms = glue_number(job->frame, "norms"),
                         .objective_tolerance = glue_number(control, "objective_tolerance"),
                         .gradient_tolerance = glue_number(control, "gradient_tolerance"),
                         .max_iterations = (size_t)glue_number(control, "max_iterations"),
                         .record = glue_flag(control, "trace") ? record_iterate : NULL,
                         .context = job};
}

static void minimise_job(Task *task, size_t index, void *context) {
  (void)index;
  static const char *const methods[] = {"sap", "mm", "auto", "search", NULL};
  FrameJob *job = context;
  Objective *objective = read_objective(task, job);
  const Space space = glue_space(glue_field(job->frame, "space"), job->dim, job->r);
  double *best = memset(REAL(VECTOR_ELT(job->result, 1)), 0, job->dim * job->r * sizeof(double));
  const int method = glue_choice(job->control, "method", methods);
  Minimum minimum;
  if (method <= 1) {
    const PaperSettings settings = read_paper_settings(job, method == 0);
    minimum = successive_projection(task, objective, &space, &settings, job->directions, job->count,
                                    best);
  } else {
    const double effort = glue_number(job->control, "effort");
    minimum = descent_search(task, objective, &space, effort, job->directions, job->count, best);
  }
  if (R_FINITE(minimum.value)) {
    minimum.value = objective_evaluate(task, objective, best, SMOOTHING_NONE, NULL);
  }
  glue_set(job->result, 0, Rf_ScalarReal(minimum.value));
  glue_set(job->result, 2, Rf_ScalarReal((double)objective->evaluations));
  glue_set(job->result, 3, Rf_ScalarLogical(minimum.converged));
}

// `starts` holds one or more dim x r matrices. The trace is a pairlist, last iterate first.
SEXP call_minimise(SEXP frame, SEXP starts, SEXP control) {
  const char *fields[] = {"value", "direction", "evaluations", "converged", "trace", ""};
  FrameJob job = {.frame = frame, .control = control};
  job.result = PROTECT(Rf_mkNamed(VECSXP, fields));
  run_frame_job(minimise_job, &job, starts);
  UNPROTECT(1);
  return job.result;
}

typedef struct {
  const double *points, *errors;
  size_t n;
  double count;
} TriangleJob;

static void triangle_job(Task *task, size_t index, void *context) {
  (void)index;
  TriangleJob *job = context;
  job->count = triangles_holding_origin(task, job->points, job->errors, job->n);
}

SEXP call_triangle_count(SEXP values, SEXP errors, SEXP control) {
  const size_t n = (size_t)Rf_nrows(values);
  TriangleJob job = {
      .points = glue_doubles(values, 2 * n), .errors = glue_doubles(errors, 2 * n), .n = n};
  glue_run(control, triangle_job, &job, 1, false);
  return Rf_ScalarReal(job.count);
}
