// Reads a phi and a space from R, and lets R evaluate them.
#include <string.h>

#include "glue/glue.h"
#include "model/objective.h"

static void call_phi(void *function, const double *margins, size_t count, double *results) {
  glue_call(function, margins, count, results, 2 * count);
}

#define PHI_NAME(constant, name, shape) #name,
#define PHI_SHAPE(constant, name, shape) shape,
const char *const phi_names[] = {PHI_KINDS(PHI_NAME) "custom", NULL};

Phi glue_phi(SEXP phi) {
  static const PhiShape shapes[] = {PHI_KINDS(PHI_SHAPE) SHAPE_SMOOTH};
  const int kind = glue_choice(phi, "kind", phi_names);
  return (Phi){.kind = (PhiKind)kind,
               .shape = shapes[kind],
               .unit = glue_number(phi, "unit"),
               .tie_weight = glue_number(phi, "tie_weight"),
               .custom = call_phi,
               .context = glue_field(phi, "evaluate")};
}

static void call_projection(void *function, double *direction, size_t dim) {
  glue_call(function, direction, dim, direction, dim);
}

Space glue_space(SEXP space, size_t dim, size_t r) {
  static const char *const kinds[] = {"whole", "affine", "sparse", "custom", NULL};
  Space result = {.kind = (SpaceKind)glue_choice(space, "kind", kinds),
                  .dim = dim,
                  .r = r,
                  .custom = call_projection,
                  .context = glue_field(space, "project")};
  if (r < 1 || r > dim) Rf_error("internal error: `r` does not fit");
  if (result.kind == SPACE_SPARSE) result.nonzeros = (size_t)glue_number(space, "nonzeros");
  if (result.kind == SPACE_AFFINE) {
    SEXP normals = glue_field(space, "normals");
    result.constraints = (size_t)Rf_ncols(normals);
    result.normals = glue_doubles(normals, dim * result.constraints);
    result.anchor = glue_doubles(glue_field(space, "anchor"), dim);
  }
  return result;
}

typedef struct {
  Phi phi;
  Smoothing smoothing;
  const double *margins;
  size_t count;
  double *results;
} PhiJob;

static void phi_job(Task *task, size_t index, void *context) {
  (void)index;
  const PhiJob *job = context;
  phi_evaluate(task, &job->phi, job->smoothing, job->margins, job->count, job->results);
}

// A matrix of two columns: the values and the slopes.
SEXP call_phi_values(SEXP phi, SEXP margins, SEXP blur, SEXP control) {
  const int count = Rf_length(margins);
  PhiJob job = {.phi = glue_phi(phi),
                .smoothing = {.zoom = 1, .blur = Rf_asReal(blur)},
                .margins = glue_doubles(margins, (size_t)count),
                .count = (size_t)count};
  SEXP result = PROTECT(Rf_allocMatrix(REALSXP, count, 2));
  job.results = REAL(result);
  glue_run(control, phi_job, &job, count > 0, false);
  UNPROTECT(1);
  return result;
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
