#include "search/anneal.h"

#include <math.h>
#include <string.h>

#include "base/vector.h"

// The band is centred this many half-widths on the positive side. A centred sigmoid spends effort
// on pushing points well clear of the boundary, although a point just across it counts the same.
static const float BAND_OFFSET = 0.43F;

// The step is STEP over an estimate of the curvature, and DAMPING bounds it when the band is empty.
static const float STEP = 1.2F, DAMPING = 1.6F, MOMENTUM = 0.82F;

// The last band holds a fraction of `dim` points, since about `dim` touch the best halfspace.
static double last_width(const Cloud *cloud) {
  return 0.004 * fmin(1, pow(50 * (double)cloud->dim / (double)cloud->n, 0.8));
}

static size_t gradient_size(const Cloud *cloud) {
  return (cloud->dim + PADDING) * LANES;
}

Annealer annealer_new(Task *task, const Cloud *cloud) {
  Annealer annealer = {.cloud = cloud, .band.offset = BAND_OFFSET};
  annealer.directions = NEW_ZERO(task, float, cloud->dim, LANES);
  annealer.velocity = NEW(task, float, cloud->dim, LANES);
  annealer.split = split_rows(cloud->n, 8 * (cloud->dim + 4), SPLIT_MOST_PARTS);
  for (size_t part = 0; part < annealer.split.parts; part++) {
    annealer.sums[part].gradient = NEW(task, float, gradient_size(cloud), 1);
  }
  return annealer;
}

static void sum_block(void *context, size_t part, size_t first, size_t rows) {
  Annealer *annealer = context;
  const Cloud *cloud = annealer->cloud;
  cloud->kernels->lane_sums(cloud->points + first * cloud->dim, rows, cloud->dim,
                            annealer->directions, &annealer->band, &annealer->sums[part]);
}

void annealer_evaluate(Task *task, Annealer *annealer) {
  const size_t size = gradient_size(annealer->cloud);
  LaneSums *sums = annealer->sums;
  for (size_t part = 0; part < annealer->split.parts; part++) {
    sums[part] = (LaneSums){.gradient = memset(sums[part].gradient, 0, size * sizeof(float))};
  }
  split_run(task, annealer->split, sum_block, annealer);
  for (size_t part = 1; part < annealer->split.parts; part++) {
    for (size_t lane = 0; lane < LANES; lane++) {
      sums->count[lane] += sums[part].count[lane];
      sums->slope[lane] += sums[part].slope[lane];
    }
    SIMD_LOOP
    for (size_t k = 0; k < size; k++) sums->gradient[k] += sums[part].gradient[k];
  }
  annealer->evaluations += LANES;
}

static void lane_dots(const float *a, const float *b, size_t dim, float *restrict dots) {
  memset(dots, 0, LANES * sizeof(float));
  for (size_t j = 0; j < dim; j++) {
    for (size_t lane = 0; lane < LANES; lane++)
      dots[lane] += a[j * LANES + lane] * b[j * LANES + lane];
  }
}

static void normalise_lanes(float *directions, size_t dim) {
  float scale[LANES];
  lane_dots(directions, directions, dim, scale);
  for (size_t lane = 0; lane < LANES; lane++) scale[lane] = 1 / sqrtf(scale[lane] + 1e-30F);
  for (size_t j = 0; j < dim; j++) {
    for (size_t lane = 0; lane < LANES; lane++) directions[j * LANES + lane] *= scale[lane];
  }
}

// A momentum step along the sphere. For whitened points the curvature is close to
// sharpness * (points in the band) / dim, so the step needs no line search.
static void descend(Annealer *annealer) {
  const size_t dim = annealer->cloud->dim;
  const float *restrict gradient = annealer->sums->gradient;
  float *restrict directions = annealer->directions, *restrict velocity = annealer->velocity;
  float radial[LANES], step[LANES];
  lane_dots(gradient, directions, dim, radial);
  for (size_t lane = 0; lane < LANES; lane++) {
    const float crowding = annealer->sums->slope[lane] / (float)dim + DAMPING;
    step[lane] = STEP / (annealer->band.sharpness[lane] * crowding);
  }
  for (size_t j = 0; j < dim; j++) {
    SIMD_LOOP
    for (size_t lane = 0; lane < LANES; lane++) {
      const size_t k = j * LANES + lane;
      velocity[k] =
          MOMENTUM * velocity[k] - step[lane] * (gradient[k] - radial[lane] * directions[k]);
      directions[k] += velocity[k];
    }
  }
  normalise_lanes(directions, dim);
}

// Returns the lowest count held.
static size_t keep_best(const Annealer *annealer, Candidate *best) {
  size_t lowest = SIZE_MAX;
  for (size_t lane = 0; lane < LANES; lane++) {
    const size_t count = (size_t)annealer->sums->count[lane];
    if (count < best[lane].count) {
      best[lane].count = count;
      for (size_t j = 0; j < annealer->cloud->dim; j++) {
        best[lane].direction[j] = annealer->directions[j * LANES + lane];
      }
    }
    lowest = size_min(lowest, best[lane].count);
  }
  return lowest;
}

void anneal(Task *task, Annealer *annealer, const double *widths, size_t steps, size_t lower,
            Candidate *best) {
  const size_t dim = annealer->cloud->dim;
  const double narrowest = last_width(annealer->cloud);
  float growth[LANES];
  for (size_t lane = 0; lane < LANES; lane++) {
    annealer->band.sharpness[lane] = (float)(sqrt((double)dim) / widths[lane]);
    growth[lane] = (float)pow(widths[lane] / narrowest, 1 / (double)steps);
    best[lane].count = SIZE_MAX;
  }
  memset(annealer->velocity, 0, dim * LANES * sizeof(float));
  for (size_t step = 0; step < steps; step++) {
    annealer_evaluate(task, annealer);
    if (keep_best(annealer, best) <= lower) return;
    descend(annealer);
    for (size_t lane = 0; lane < LANES; lane++) annealer->band.sharpness[lane] *= growth[lane];
  }
}
