#include "exact/triangles.h"

#include <string.h>

#include "base/rounding.h"
#include "base/sort.h"
#include "base/vector.h"
#include "exact/sweep.h"

static double choose_three(size_t n) {
  return (double)n * ((double)n - 1) * ((double)n - 2) / 6;
}

// A triangle misses the origin when its corners fit in an open halfplane. Each such triangle is
// counted once, at the corner that comes first going round.
double triangles_holding_origin(Task *task, const double *points, const double *errors, size_t n) {
  const TaskBlock *mark = task_mark(task);
  Arcs arcs = arcs_new(task, n, 1);
  arcs_add(task, &arcs, (Planar){n, points, points + n, errors, errors + n});
  const size_t count = arcs.count;
  uint32_t *order = NEW(task, uint32_t, count, 1);
  for (uint32_t i = 0; i < count; i++) order[i] = i;
  sort_keys(task, arcs.starts, order, count);

  double missing = 0;
  size_t beyond = 0;
  for (size_t i = 0; i < count; i++) {
    for (beyond = size_max(beyond, i + 1); beyond < i + count; beyond++) {
      // An arc ends half a turn after its vector, so this is the vector's angle from that of i.
      const uint64_t ahead = arcs.ends[order[beyond % count]] - HALF_TURN - arcs.starts[i];
      const bool came_round =
          beyond >= count && arcs.starts[i] - arcs.starts[beyond - count] < HALF_TURN;
      if (ahead >= HALF_TURN || came_round) break;
    }
    const double followers = (double)(beyond - i - 1);
    missing += followers * (followers - 1) / 2;
  }
  task_release(task, mark);
  return choose_three(n) - missing;
}

typedef struct {
  Objective base;
  const double *points;
  size_t n, triples;
  uint32_t *corners;   // triples x 3, row-major
  double *plane;       // n x 2: the projected points
  double *scratch;     // n x 2
  double *coordinates; // triples x 3: barycentric
  double *areas;       // triples: twice the signed area, or 0 for a flat triangle
  double *results;     // triples x 3 x 2
} Triangles;

static void find_coordinates(Triangles *self) {
  const double *x = self->plane, *y = self->plane + self->n;
  for (size_t t = 0; t < self->triples; t++) {
    const uint32_t *corner = self->corners + 3 * t;
    double parts[3], area = 0, magnitude = 0;
    for (size_t k = 0; k < 3; k++) {
      const uint32_t a = corner[(k + 1) % 3], b = corner[(k + 2) % 3];
      area += parts[k] = x[a] * y[b] - y[a] * x[b];
      magnitude += fabs(x[a] * y[b]) + fabs(y[a] * x[b]);
    }
    self->areas[t] = area = snap_to_zero(area, ROUNDING_OF_DERIVED * magnitude);
    for (size_t k = 0; k < 3; k++)
      self->coordinates[k * self->triples + t] = area != 0 ? parts[k] / area : 0;
  }
}

// A flat triangle has no barycentric coordinates, and scores nothing.
static double smooth_share(Task *task, Triangles *self, Smoothing smoothing) {
  const size_t triples = self->triples;
  phi_evaluate(task, &self->base.phi, smoothing, self->coordinates, 3 * triples, self->results);
  for (size_t t = 0; t < triples; t++) {
    if (self->areas[t] == 0) self->results[t] = 0;
  }
  return phi_sum_of_products(self->results, triples, 3) / (double)triples;
}

static void find_gradient(Task *task, Triangles *self, double *gradient) {
  const size_t n = self->n, triples = self->triples, dim = self->base.dim;
  const double *x = self->plane, *y = self->plane + n, *slopes = self->results + 3 * triples;
  double *by_x = memset(self->scratch, 0, 2 * n * sizeof(double)), *by_y = by_x + n;
  for (size_t t = 0; t < triples; t++) {
    if (self->areas[t] == 0) continue;
    double mean = 0;
    for (size_t k = t; k < 3 * triples; k += triples) mean += slopes[k] * self->coordinates[k];
    for (size_t k = 0; k < 3; k++) {
      const uint32_t a = self->corners[3 * t + (k + 1) % 3], b = self->corners[3 * t + (k + 2) % 3];
      const double weight = (slopes[k * triples + t] - mean) / (self->areas[t] * (double)triples);
      by_x[a] += weight * y[b];
      by_y[b] += weight * x[a];
      by_y[a] -= weight * x[b];
      by_x[b] -= weight * y[a];
    }
  }
  memset(gradient, 0, 2 * dim * sizeof(double));
  task->kernels->rows_cross(self->points, n, n, dim, by_x, gradient);
  task->kernels->rows_cross(self->points, n, n, dim, by_y, gradient + dim);
}

static double true_value(Task *task, Objective *objective, bool cautious) {
  Triangles *self = (Triangles *)objective;
  if (objective->phi.kind != PHI_STEP) return smooth_share(task, self, SMOOTHING_NONE);
  (void)cautious;
  const size_t n = self->n;
  for (size_t i = 0; i < 2 * n; i++) self->scratch[i] = ROUNDING_OF_FLOAT_MARGIN;
  return triangles_holding_origin(task, self->plane, self->scratch, n) / choose_three(n);
}

static double evaluate(Task *task, Objective *objective, const double *direction,
                       Smoothing smoothing, double *gradient) {
  Triangles *self = (Triangles *)objective;
  const size_t n = self->n, dim = objective->dim;
  matrix_times(task->kernels, self->points, n, n, dim, direction, self->plane);
  matrix_times(task->kernels, self->points, n, n, dim, direction + dim, self->plane + n);
  if (objective->phi.kind == PHI_STEP && smoothing.blur == 0)
    return true_value(task, objective, true);
  find_coordinates(self);
  const double value = smooth_share(task, self, smoothing);
  if (gradient != NULL) find_gradient(task, self, gradient);
  return value;
}

// Barycentric coordinates sum to 1.
static double spread(const Objective *objective) {
  (void)objective;
  return 1.0 / 3;
}

static void list_triples(Triangles *self) {
  uint32_t *next = self->corners;
  for (uint32_t c = 2; c < self->n; c++) {
    for (uint32_t b = 1; b < c; b++) {
      for (uint32_t a = 0; a < b; a++, next += 3) {
        next[0] = a;
        next[1] = b;
        next[2] = c;
      }
    }
  }
}

static void draw_triples(Task *task, Triangles *self) {
  for (uint32_t *next = self->corners; next < self->corners + 3 * self->triples; next += 3) {
    do {
      for (size_t k = 0; k < 3; k++) next[k] = (uint32_t)rng_index(&task->rng, self->n);
    } while (next[0] == next[1] || next[0] == next[2] || next[1] == next[2]);
  }
}

Objective *triangle_objective(Task *task, const double *points, size_t n, size_t dim, Phi phi,
                              size_t most_triples) {
  const bool all = choose_three(n) <= (double)most_triples;
  const size_t triples = all ? (size_t)choose_three(n) : most_triples;
  Triangles *self = NEW(task, Triangles, 1, 1);
  *self = (Triangles){.base = {.dim = dim,
                               .r = 2,
                               .phi = phi,
                               .cost = 100 * triples + 4 * n * dim,
                               .evaluate = evaluate,
                               .true_value = true_value,
                               .spread = spread},
                      .points = points,
                      .n = n,
                      .triples = triples,
                      .corners = NEW(task, uint32_t, triples, 3),
                      .plane = NEW(task, double, n, 2),
                      .scratch = NEW(task, double, n, 2),
                      .coordinates = NEW(task, double, triples, 3),
                      .areas = NEW(task, double, triples, 1),
                      .results = NEW(task, double, triples, 6)};
  if (all) {
    list_triples(self);
  } else {
    draw_triples(task, self);
  }
  return &self->base;
}
