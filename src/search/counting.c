#include "search/counting.h"

#include <string.h>

#include "base/split.h"
#include "search/axes.h"
#include "search/edge.h"
#include "search/flip.h"

// Bounds the step when the band is empty.
static const float DAMPING = 1.6F;

enum { WALKED_BASINS = 3 };

typedef struct {
  LaneObjective base;
  const Cloud *cloud;
  const float *directions;
  Band band;
  Split split;
  LaneSums sums[SPLIT_MOST_PARTS];
} Counting;

static size_t gradient_size(const Cloud *cloud) {
  return (cloud->dim + PADDING) * LANES;
}

static void sum_block(void *context, size_t part, size_t first, size_t rows) {
  Counting *self = context;
  const Cloud *cloud = self->cloud;
  cloud->kernels->lane_sums(cloud->points + first * cloud->dim, rows, cloud->dim, self->directions,
                            &self->band, &self->sums[part]);
}

static void pass(Task *task, LaneObjective *objective, const float *directions, const float *widths,
                 LanePass *result) {
  Counting *self = (Counting *)objective;
  const size_t size = gradient_size(self->cloud);
  const float dim = (float)self->cloud->dim, root = sqrtf(dim);
  LaneSums *sums = self->sums;
  self->directions = directions;
  self->split.rows = self->cloud->n;
  for (size_t lane = 0; lane < LANES; lane++) self->band.sharpness[lane] = root / widths[lane];
  for (size_t part = 0; part < self->split.parts; part++) {
    sums[part] = (LaneSums){.gradient = memset(sums[part].gradient, 0, size * sizeof(float))};
  }
  split_run(task, self->split, sum_block, self);
  for (size_t part = 1; part < self->split.parts; part++) {
    for (size_t lane = 0; lane < LANES; lane++) {
      sums->count[lane] += sums[part].count[lane];
      sums->slope[lane] += sums[part].slope[lane];
    }
    SIMD_LOOP
    for (size_t k = 0; k < size; k++) sums->gradient[k] += sums[part].gradient[k];
  }
  result->gradient = sums->gradient;
  // For whitened points the curvature is close to sharpness * (points in the band) / dim, so a step
  // needs no line search.
  for (size_t lane = 0; lane < LANES; lane++) {
    result->value[lane] = sums->count[lane];
    result->curvature[lane] = self->band.sharpness[lane] * (sums->slope[lane] / dim + DAMPING);
  }
}

LaneObjective *counting_objective(Task *task, const Cloud *cloud) {
  Counting *self = NEW(task, Counting, 1, 1);
  *self = (Counting){.base = {.space = space_whole(cloud->dim, 1),
                              .phi = {.kind = PHI_STEP, .shape = SHAPE_JUMP, .unit = 1},
                              .terms = cloud->n,
                              .cost = (double)cloud->n * (double)cloud->dim,
                              .spread = 1 / sqrt((double)cloud->dim),
                              .pass = pass},
                     .cloud = cloud,
                     .band.offset = (float)BAND_LEAN,
                     .split = split_rows(cloud->n, 8 * (cloud->dim + 4), SPLIT_MOST_PARTS)};
  for (size_t part = 0; part < self->split.parts; part++) {
    self->sums[part].gradient = NEW(task, float, gradient_size(cloud), 1);
  }
  return &self->base;
}

static void walk_edges(Task *task, const Cloud *cloud, Search *search, size_t rank, size_t moves) {
  const Candidate *from = search_basin(search, rank);
  Candidate walker = {
      memcpy(search->found->direction, from->direction, cloud->dim * sizeof(double)), from->value};
  search->annealer.objective->evaluations += edge_moves(task, cloud, moves, search->lower, &walker);
  search_keep(search, &walker);
}

void counting_finish(Task *task, const Cloud *cloud, Search *search, double effort) {
  if (search_is_done(search)) return;
  const Plan plan =
      plan_for(search->annealer.objective, TERRAIN_COUNTS, effort, search->kept->value);
  const double dim = (double)cloud->dim;
  // Single points can be flipped with some hope only where there are few to try.
  const double few = fmin(1, 40 / search->kept->value);
  const size_t moves = (size_t)lround(40 * pow(5 / dim, 2) * plan.detail);
  const size_t flips = (size_t)lround(75 * fmin(1, pow(9 / dim, 3)) * few * plan.detail);

  // Counts, dummies and rounded values lie in layers. The best halfspace then often hugs a layer,
  // in a funnel too narrow for a wide band to see. So the first hop starts from the data's axes.
  double *axes = NEW(task, double, cloud->dim, LANES);
  const size_t limit = 2 * (size_t)search->kept->value;
  const size_t count = plan.hops > 0 ? promising_axes(task, cloud, limit, LANES / 2, axes) : 0;
  search_explore(task, search, &plan, axes, count);

  for (size_t rank = 0; rank < WALKED_BASINS && !search_is_done(search); rank++) {
    walk_edges(task, cloud, search, rank, moves / (rank + 1));
  }
  flip_points(task, cloud, flips, search->lower, search->kept);
}
