// The entry for simplicial depth.
#include "depth/simplicial.h"

#include "glue/glue.h"

// Enough queries to outweigh the inverting of a simplex. A kernel rounds the ragged end of a block
// differently, so the last is filled up.
enum { QUERIES_A_JOB = 64, WHOLE_VECTOR = 4 };

typedef struct {
  Simplices simplices;
  const double *queries;
  size_t count;
  double *sums;
} SimplicialBatch;

static void simplicial_job(Task *task, size_t index, void *context) {
  const SimplicialBatch *batch = context;
  const size_t dim = batch->simplices.dim, first = index * QUERIES_A_JOB;
  const size_t count = size_min(QUERIES_A_JOB, batch->count - first);
  const size_t filled = (count + WHOLE_VECTOR - 1) / WHOLE_VECTOR * WHOLE_VECTOR;
  double *queries = NEW(task, double, filled, dim), sums[QUERIES_A_JOB];
  for (size_t k = 0; k < filled * dim; k++)
    queries[k] = batch->queries[first * dim + k % (count * dim)];
  simplicial_sums(task, &batch->simplices, queries, filled, sums);
  for (size_t q = 0; q < count; q++) batch->sums[first + q] = sums[q];
}

// `problem` has the fields `simplices` and `sampled` besides those of new_problem().
SEXP call_simplicial(SEXP problem, SEXP queries, SEXP control) {
  const Model model = glue_model(glue_field(problem, "model"));
  if (model.n <= model.p) Rf_error("internal error: no simplices");
  SimplicialBatch batch = {
      .simplices = {.data = model.x,
                    .n = model.n,
                    .dim = model.p,
                    .phi = glue_phi(glue_field(problem, "phi")),
                    .simplices = (size_t)glue_number_in(problem, "simplices", 1, 1e9),
                    .sampled = glue_flag(problem, "sampled")},
      .count = (size_t)Rf_ncols(queries)};
  batch.queries = glue_doubles(queries, batch.count * model.p);
  SEXP result = PROTECT(Rf_allocVector(REALSXP, (R_xlen_t)batch.count));
  batch.sums = REAL(result);
  glue_run(control, simplicial_job, &batch, (batch.count + QUERIES_A_JOB - 1) / QUERIES_A_JOB,
           batch.simplices.phi.kind != PHI_CUSTOM);
  UNPROTECT(1);
  return result;
}
