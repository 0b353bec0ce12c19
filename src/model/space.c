#include "model/space.h"

#include <R_ext/Lapack.h>
#include <math.h>
#include <string.h>

#include "kernels/kernels.h"

// The Procrustes rotation: U V' from the singular value decomposition U D V'.
static bool project_on_stiefel(Task *task, size_t dim, size_t r, double *direction) {
  if (vector_normalise(direction, dim * r) == 0) return false;
  const int rows = (int)dim, columns = (int)r;
  double *values = NEW(task, double, r, 1), *left = NEW(task, double, dim, r);
  double *right = NEW(task, double, r, r), wanted = 0;
  int work_size = -1, info = 0;
  F77_CALL(dgesvd)
  ("S", "S", &rows, &columns, direction, &rows, values, left, &rows, right, &columns, &wanted,
   &work_size, &info FCONE FCONE);
  if (info != 0) return false;
  work_size = (int)wanted;
  F77_CALL(dgesvd)
  ("S", "S", &rows, &columns, direction, &rows, values, left, &rows, right, &columns,
   NEW(task, double, (size_t)work_size, 1), &work_size, &info FCONE FCONE);
  if (info != 0) return false;
  memset(direction, 0, dim * r * sizeof(double));
  for (size_t k = 0; k < r * r; k++) {
    vector_add_scaled(direction + k / r * dim, right[k], left + k % r * dim, dim);
  }
  return true;
}

static bool project_on_affine(const Task *task, const Space *space, double *direction) {
  const size_t dim = space->dim;
  const double radius = sqrt(fmax(1 - vector_dot(space->anchor, space->anchor, dim), 0));
  if (radius > 0 && space->constraints < dim) {
    vector_orthogonalise(task->kernels, direction, dim, space->normals, space->constraints, NULL);
    if (vector_normalise(direction, dim) == 0) return false;
    // What is left may have been mere rounding, which normalising has just magnified.
    vector_orthogonalise(task->kernels, direction, dim, space->normals, space->constraints, NULL);
    if (vector_normalise(direction, dim) < 0.5) return false;
    vector_scale(direction, radius, dim);
  } else {
    memset(direction, 0, dim * sizeof(double));
  }
  vector_add_scaled(direction, 1, space->anchor, dim);
  return true;
}

static void keep_largest(Task *task, double *direction, size_t dim, size_t count) {
  if (count >= dim) return;
  double *sizes = NEW(task, double, dim, 1);
  for (size_t j = 0; j < dim; j++) sizes[j] = fabs(direction[j]);
  const double cut = vector_select(sizes, dim, dim - count);
  for (size_t j = 0; j < dim; j++) count -= fabs(direction[j]) > cut;
  for (size_t j = 0; j < dim; j++) {
    if (fabs(direction[j]) == cut && count > 0) {
      count--;
    } else if (fabs(direction[j]) <= cut) {
      direction[j] = 0;
    }
  }
}

static bool project(Task *task, const Space *space, double *direction) {
  if (space->r > 1) return project_on_stiefel(task, space->dim, space->r, direction);
  if (vector_normalise(direction, space->dim) == 0) return false;
  switch (space->kind) {
    case SPACE_WHOLE: return true;
    case SPACE_AFFINE: return project_on_affine(task, space, direction);
    case SPACE_SPARSE: keep_largest(task, direction, space->dim, space->nonzeros); break;
    case SPACE_CUSTOM: space->custom(space->context, direction, space->dim); break;
  }
  return vector_normalise(direction, space->dim) > 0;
}

bool space_project(Task *task, const Space *space, double *direction) {
  const TaskBlock *mark = task_mark(task);
  const bool found = project(task, space, direction);
  task_release(task, mark);
  return found;
}
