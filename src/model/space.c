#include "model/space.h"

#include <math.h>
#include <string.h>

#include "base/rounding.h"
#include "kernels/kernels.h"

enum { MOST_SWEEPS = 30 };

static void rotate(double *a, double *b, size_t length, double cosine, double sine) {
  for (size_t j = 0; j < length; j++) {
    const double first = a[j];
    a[j] = cosine * first - sine * b[j];
    b[j] = sine * first + cosine * b[j];
  }
}

// One of Jacobi's sweeps: turns each pair of columns until it is orthogonal, and the same pair of
// `turns` (r x r) with it. False if all were orthogonal already.
static bool sweep_pairs(double *columns, size_t dim, size_t r, double *turns) {
  bool turned = false;
  for (size_t b = 1; b < r; b++) {
    for (size_t a = 0; a < b; a++) {
      double *first = columns + a * dim, *second = columns + b * dim;
      const double aa = vector_dot(first, first, dim), bb = vector_dot(second, second, dim);
      const double ab = vector_dot(first, second, dim);
      if (fabs(ab) <= rounding_of_sum(sqrt(aa * bb), dim)) continue;
      const double ratio = (bb - aa) / (2 * ab);
      const double tangent = copysign(1, ratio) / (fabs(ratio) + sqrt(1 + ratio * ratio));
      const double cosine = 1 / sqrt(1 + tangent * tangent);
      rotate(first, second, dim, cosine, cosine * tangent);
      rotate(turns + a * r, turns + b * r, r, cosine, cosine * tangent);
      turned = true;
    }
  }
  return turned;
}

// The Procrustes rotation: U V' from the singular value decomposition U D V'.
static bool project_on_stiefel(Task *task, size_t dim, size_t r, double *direction) {
  if (vector_normalise(direction, dim * r) == 0) return false;
  double *left = NEW_ZERO(task, double, dim + r, r), *right = left + dim * r;
  memcpy(left, direction, dim * r * sizeof(double));
  for (size_t s = 0; s < r; s++) right[s * r + s] = 1;
  for (size_t sweep = 0; sweep < MOST_SWEEPS && sweep_pairs(left, dim, r, right); sweep++) {
    task_poll(task, 8 * dim * r * r);
  }
  memset(direction, 0, dim * r * sizeof(double));
  for (size_t k = 0; k < r; k++) {
    const double length = sqrt(vector_dot(left + k * dim, left + k * dim, dim));
    if (length <= ROUNDING_OF_DERIVED) return false;
    for (size_t s = 0; s < r; s++) {
      vector_add_scaled(direction + s * dim, right[k * r + s] / length, left + k * dim, dim);
    }
  }
  return true;
}

static bool project_on_affine(const Task *task, const Space *space, double *direction) {
  const size_t dim = space->dim;
  const double radius = sqrt(fmax(1 - vector_dot(space->anchor, space->anchor, dim), 0));
  if (radius > 0 && space->axis_count < dim) {
    vector_orthogonalise(task->kernels, direction, dim, space->axes, space->axis_count, NULL);
    if (vector_normalise(direction, dim) == 0) return false;
    // What is left may have been mere rounding, which normalising has just magnified.
    vector_orthogonalise(task->kernels, direction, dim, space->axes, space->axis_count, NULL);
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
    case SPACE_AFFINE: return project_on_affine(task, space, direction);
    case SPACE_SPARSE: keep_largest(task, direction, space->dim, space->nonzeros); break;
    case SPACE_CUSTOM: space->custom(space->context, direction, space->dim); break;
    default: return true;
  }
  return vector_normalise(direction, space->dim) > 0;
}

bool space_project(Task *task, const Space *space, double *direction) {
  const TaskBlock *mark = task_mark(task);
  const bool found = project(task, space, direction);
  task_release(task, mark);
  return found;
}

// The derivative of the projection. Only the sphere's is written out.
void space_tangent(Task *task, const Space *space, const double *direction, double *gradient) {
  const size_t size = space_size(space);
  if (space_is_sphere(space)) {
    vector_add_scaled(gradient, -vector_dot(gradient, direction, size), direction, size);
    return;
  }
  const double probe = 1e-5, length = vector_normalise(gradient, size);
  for (size_t k = 0; k < size; k++) gradient[k] = direction[k] - probe * gradient[k];
  const double rate = length > 0 && space_project(task, space, gradient) ? length / probe : 0;
  for (size_t k = 0; k < size; k++)
    gradient[k] = rate > 0 ? rate * (direction[k] - gradient[k]) : 0;
}
