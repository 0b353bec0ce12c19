// The sets that a direction may be confined to, each known by its projection (Appendix B of the
// paper). A linear space needs none: the solver works in its coordinates, on the whole sphere.
#ifndef TUKEYFY_MODEL_SPACE_H
#define TUKEYFY_MODEL_SPACE_H

#include "base/task.h"

typedef enum { SPACE_WHOLE, SPACE_AFFINE, SPACE_SPARSE, SPACE_CUSTOM } SpaceKind;

typedef struct {
  SpaceKind kind;
  size_t dim, r; // r > 1 only in the whole space

  // Affine: the unit vectors v with normals' (v - anchor) = 0.
  const double *normals; // dim x constraints, orthonormal
  const double *anchor;  // dim, in the span of the normals
  size_t constraints;

  size_t nonzeros; // sparse

  // Custom: overwrites a direction with its projection. May not return.
  void (*custom)(void *context, double *direction, size_t dim);
  void *context;
} Space;

// Replaces a dim x r matrix by the nearest one in the space with orthonormal columns. False if
// there is no single nearest one. Calls LAPACK for r > 1, so runs on the main thread only.
bool space_project(Task *task, const Space *space, double *direction);

#endif
