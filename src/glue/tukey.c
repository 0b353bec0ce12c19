// The entries for Tukey's depth.
#include <string.h>

#include "depth/tukey.h"
#include "glue/glue.h"

typedef struct {
  Model model;
  TukeySettings settings;
  bool sorted; // the data are one ascending column
  size_t queries;
  const double *query; // one a column
  double *count, *ties, *lower, *evaluations;
  int *method, *outcome;
  double *direction; // one a row
} TukeyBatch;

static void tukey_job(Task *task, size_t index, void *context) {
  const TukeyBatch *batch = context;
  const double *query = batch->query + index * glue_query_length(&batch->model);
  const Influences influences = model_influences_for_counting(task, &batch->model, query);
  const TukeyDepth depth = batch->sorted ? tukey_depth_of_sorted(task, &influences)
                                         : tukey_depth(task, &influences, &batch->settings);
  batch->count[index] = (double)depth.witness.count;
  batch->ties[index] = (double)depth.witness.ties;
  batch->lower[index] = (double)depth.lower;
  batch->evaluations[index] = (double)depth.evaluations;
  batch->method[index] = (int)depth.method + 1;
  batch->outcome[index] = (int)depth.outcome;
  for (size_t j = 0; j < influences_width(&influences); j++) {
    batch->direction[index + j * batch->queries] = depth.witness.direction[j];
  }
}

// `count` and `lower` include the `ties` in full. R applies the tie rule.
SEXP call_tukey_depth(SEXP model, SEXP queries, SEXP control) {
  static const char *const methods[] = {"auto", "search", "exact", NULL};
  static const char *const bounds[] = {"free", "more", NULL};
  const char *fields[] = {"count",  "ties",    "lower",     "evaluations",
                          "method", "outcome", "direction", ""};
  const int count = Rf_ncols(queries);
  TukeyBatch batch = {.model = glue_model(model),
                      .settings = {.method = (Method)glue_choice(control, "method", methods),
                                   .effort = glue_number(control, "effort"),
                                   .time_limit = glue_number(control, "time_limit"),
                                   .more_bounds = glue_choice(control, "bounds", bounds) == 1},
                      .sorted = Rf_asLogical(glue_field(model, "sorted")) == TRUE,
                      .queries = (size_t)count};
  batch.settings.ellipsoid = glue_optional(model, "ellipsoid", batch.model.p * (batch.model.p + 1));
  batch.query = glue_doubles(queries, batch.queries * glue_query_length(&batch.model));

  SEXP result = PROTECT(Rf_mkNamed(VECSXP, fields));
  batch.count = REAL(glue_set(result, 0, Rf_allocVector(REALSXP, count)));
  batch.ties = REAL(glue_set(result, 1, Rf_allocVector(REALSXP, count)));
  batch.lower = REAL(glue_set(result, 2, Rf_allocVector(REALSXP, count)));
  batch.evaluations = REAL(glue_set(result, 3, Rf_allocVector(REALSXP, count)));
  batch.method = INTEGER(glue_set(result, 4, Rf_allocVector(INTSXP, count)));
  batch.outcome = INTEGER(glue_set(result, 5, Rf_allocVector(INTSXP, count)));
  const int width = (int)(batch.model.p * batch.model.m);
  batch.direction = REAL(glue_set(result, 6, Rf_allocMatrix(REALSXP, count, width)));
  glue_run(control, tukey_job, &batch, batch.queries, true);
  UNPROTECT(1);
  return result;
}

typedef struct {
  Model model;
  const double *query, *offered;
  double *counts, *direction;
} CertifyJob;

static void certify_job(Task *task, size_t index, void *context) {
  (void)index;
  const CertifyJob *job = context;
  const Influences influences = model_influences_for_counting(task, &job->model, job->query);
  Witness witness = witness_new(task, &influences);
  witness_offer(task, &influences, &witness, job->offered);
  job->counts[0] = (double)witness.count;
  job->counts[1] = (double)witness.ties;
  memcpy(job->direction, witness.direction, influences_width(&influences) * sizeof(double));
}

// Makes a witness of a direction that another solver found. `counts` is c(count, ties).
SEXP call_certify(SEXP model, SEXP query, SEXP direction, SEXP control) {
  const char *fields[] = {"counts", "direction", ""};
  CertifyJob job = {.model = glue_model(model)};
  job.query = glue_doubles(query, glue_query_length(&job.model));
  job.offered = glue_doubles(direction, job.model.p * job.model.m);
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, fields));
  job.counts = REAL(glue_set(result, 0, Rf_allocVector(REALSXP, 2)));
  job.direction = REAL(glue_set(result, 1, Rf_allocVector(REALSXP, XLENGTH(direction))));
  glue_run(control, certify_job, &job, 1, false);
  UNPROTECT(1);
  return result;
}
