// Entries that give R the core's input scan, tolerances and generator.
#include <math.h>

#include "base/cpu.h"
#include "base/rounding.h"
#include "glue/glue.h"
#include "model/span.h"

// The position of the first value that is missing or larger than `limit` in size, or 0.
SEXP call_first_unusable(SEXP values, SEXP limit) {
  const size_t length = (size_t)Rf_xlength(values);
  const double *value = glue_doubles(values, length);
  const double largest = Rf_asReal(limit);
  for (size_t i = 0; i < length; i++) {
    if (!(fabs(value[i]) <= largest)) return Rf_ScalarReal((double)i + 1);
  }
  return Rf_ScalarReal(0);
}

SEXP call_check_interrupt(void) {
  glue_check_interrupt();
  return R_NilValue;
}

SEXP call_allow_threads(void) {
  cpu_allow_threads();
  return R_NilValue;
}

SEXP call_rounding_rates(void) {
  SEXP rates = Rf_allocVector(REALSXP, 2);
  REAL(rates)[0] = rounding_of_input(1);
  REAL(rates)[1] = ROUNDING_OF_DERIVED;
  return rates;
}

// `count` uniform numbers, from a stream of their own for each pair of `seed` and `stream`.
SEXP call_private_uniform(SEXP count, SEXP seed, SEXP stream) {
  Rng rng = {(uint64_t)(int64_t)Rf_asReal(seed)};
  rng.state = rng_bits(&rng) + (uint64_t)(int64_t)Rf_asReal(stream);
  rng.state = rng_bits(&rng);
  const R_xlen_t length = (R_xlen_t)Rf_asReal(count);
  SEXP result = Rf_allocVector(REALSXP, length);
  double *value = REAL(result);
  for (R_xlen_t i = 0; i < length; i++) value[i] = rng_uniform(&rng);
  return result;
}

typedef struct {
  GlueQuery at;
  double *result, *error;
} ModelJob;

static SEXP run_model_job(Job run, GlueQuery at, SEXP control, SEXP result) {
  PROTECT(result);
  ModelJob job = {.at = at, .result = REAL(result)};
  glue_run(control, run, &job, 1, false);
  UNPROTECT(1);
  return result;
}

static void residuals_job(Task *task, size_t index, void *context) {
  (void)index;
  const ModelJob *job = context;
  double *error = NEW(task, double, job->at.model.n, job->at.model.m);
  model_residuals(task, &job->at.model, job->at.query, job->result, error);
}

// A regression model's n x m residuals, with those that are zero to rounding set to zero.
SEXP call_model_residuals(SEXP model, SEXP query, SEXP control) {
  const GlueQuery at = glue_query(model, query);
  if (at.model.kind != MODEL_REGRESSION) Rf_error("internal error: not a regression");
  return run_model_job(residuals_job, at, control,
                       Rf_allocMatrix(REALSXP, (int)at.model.n, (int)at.model.m));
}

static void rows_job(Task *task, size_t index, void *context) {
  (void)index;
  const ModelJob *job = context;
  const Influences influences = model_influences(task, &job->at.model, job->at.query);
  const size_t n = influences.n;
  for (size_t j = 0; j < influences_width(&influences); j++) {
    influences_read(&influences, j, 0, n, job->result + j * n, job->error + j * n);
    task_poll(task, 8 * n);
  }
}

// The vectorised influences, and their errors.
SEXP call_influence_rows(SEXP model, SEXP query, SEXP control) {
  const char *fields[] = {"value", "error", ""};
  ModelJob job = {.at = glue_query(model, query)};
  const int rows = (int)job.at.model.n, width = (int)(job.at.model.p * job.at.model.m);
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, fields));
  job.result = REAL(glue_set(result, 0, Rf_allocMatrix(REALSXP, rows, width)));
  job.error = REAL(glue_set(result, 1, Rf_allocMatrix(REALSXP, rows, width)));
  glue_run(control, rows_job, &job, 1, false);
  UNPROTECT(1);
  return result;
}

static void span_job(Task *task, size_t index, void *context) {
  (void)index;
  const ModelJob *job = context;
  const Influences influences = model_influences_for_counting(task, &job->at.model, job->at.query);
  const size_t width = influences_width(&influences);
  size_t *columns = NEW(task, size_t, width, 1);
  const size_t rank = span_columns(task, &influences, columns);
  for (size_t j = 0; j < width; j++) job->result[j] = 0;
  for (size_t k = 0; k < rank; k++) job->result[columns[k]] = 1;
}

// For each column of the influences, 1 if it is among those that span them, and otherwise 0.
SEXP call_spanning_columns(SEXP model, SEXP query, SEXP control) {
  const GlueQuery at = glue_query(model, query);
  return run_model_job(span_job, at, control,
                       Rf_allocVector(REALSXP, (R_xlen_t)(at.model.p * at.model.m)));
}
