#include "search/anneal.h"

#include <math.h>
#include <string.h>

#include "model/cloud.h"

// A step is STEP over the curvature. One of a set length does not shorten near the bottom, and
// bears less momentum.
static const float STEP = 1.2F, MOMENTUM = 0.82F, PACED_MOMENTUM = 0.72F;

// A jump's last band holds a fraction of `dim` points, since about `dim` touch the best halfspace.
// Any other phi is left to the polish much sooner.
static double last_width(const LaneObjective *objective) {
  if (objective->narrowest > 0) return objective->narrowest;
  if (objective->phi.shape != SHAPE_JUMP)
    return 0.03 * fmin(1, objective->phi.unit / objective->spread);
  const double size = (double)space_size(&objective->space);
  return 0.004 * fmin(1, pow(50 * size / (double)objective->terms, 0.8));
}

Annealer annealer_new(Task *task, LaneObjective *objective) {
  const size_t size = space_size(&objective->space);
  return (Annealer){.objective = objective,
                    .directions = NEW_ZERO(task, float, size, LANES),
                    .velocity = NEW(task, float, size, LANES),
                    .tangent = NEW(task, float, size, LANES),
                    .scratch = NEW(task, double, size, 2)};
}

static void find_tangents(Task *task, Annealer *annealer, const float *restrict gradient) {
  const Space *space = &annealer->objective->space;
  const size_t size = space_size(space);
  const float *restrict directions = annealer->directions;
  float *restrict tangent = annealer->tangent, radial[LANES];
  if (space_is_sphere(space)) {
    lane_dots(gradient, directions, size, radial);
    for (size_t k = 0; k < size * LANES; k += LANES) {
      for (size_t lane = 0; lane < LANES; lane++)
        tangent[k + lane] = gradient[k + lane] - radial[lane] * directions[k + lane];
    }
    return;
  }
  double *direction = annealer->scratch, *slope = direction + size;
  for (size_t lane = 0; lane < LANES; lane++) {
    lane_get(directions, size, lane, direction);
    lane_get(gradient, size, lane, slope);
    space_tangent(task, space, direction, slope);
    lane_set(tangent, size, lane, slope);
  }
}

// Without a curvature, a step has a set length. That grows while the lane runs downhill, up to a
// share of the width, and shrinks when it overshoots.
static void pace_steps(Annealer *annealer, const float *widths, float *step) {
  const size_t size = space_size(&annealer->objective->space);
  const bool jumps = annealer->objective->phi.shape == SHAPE_JUMP;
  float squares[LANES], uphill[LANES];
  lane_dots(annealer->tangent, annealer->tangent, size, squares);
  lane_dots(annealer->tangent, annealer->velocity, size, uphill);
  for (size_t lane = 0; lane < LANES; lane++) {
    const float longest = fminf((jumps ? 0.4F : 1) * widths[lane], 0.5F);
    const float change = uphill[lane] > 0 ? 0.9F : 1.2F;
    annealer->pace[lane] = fminf(annealer->pace[lane] * change, longest);
    step[lane] = squares[lane] > 0 ? annealer->pace[lane] / sqrtf(squares[lane]) : 0;
  }
}

// Adds the velocity, and returns to the space. A lane that cannot stays where it is.
static void move(Task *task, Annealer *annealer) {
  const Space *space = &annealer->objective->space;
  const size_t size = space_size(space);
  float *restrict directions = annealer->directions, *restrict velocity = annealer->velocity;
  if (space_is_sphere(space)) {
    float scale[LANES];
    SIMD_LOOP
    for (size_t k = 0; k < size * LANES; k++) directions[k] += velocity[k];
    lane_dots(directions, directions, size, scale);
    for (size_t lane = 0; lane < LANES; lane++) scale[lane] = 1 / sqrtf(scale[lane] + 1e-30F);
    for (size_t k = 0; k < size * LANES; k += LANES) {
      for (size_t lane = 0; lane < LANES; lane++) directions[k + lane] *= scale[lane];
    }
    return;
  }
  double *next = annealer->scratch;
  for (size_t lane = 0; lane < LANES; lane++) {
    for (size_t j = 0; j < size; j++)
      next[j] = directions[j * LANES + lane] + velocity[j * LANES + lane];
    const bool moved = space_project(task, space, next);
    for (size_t j = 0; j < size; j++) {
      velocity[j * LANES + lane] = moved ? (float)next[j] - directions[j * LANES + lane] : 0;
    }
    if (moved) lane_set(directions, size, lane, next);
  }
}

static void descend(Task *task, Annealer *annealer, const LanePass *pass, const float *widths) {
  const size_t size = space_size(&annealer->objective->space);
  find_tangents(task, annealer, pass->gradient);
  float step[LANES];
  if (pass->curvature[0] == 0) {
    pace_steps(annealer, widths, step);
  } else {
    for (size_t lane = 0; lane < LANES; lane++) step[lane] = STEP / pass->curvature[lane];
  }
  const float momentum = pass->curvature[0] == 0 ? PACED_MOMENTUM : MOMENTUM;
  const float *restrict tangent = annealer->tangent;
  float *restrict velocity = annealer->velocity;
  for (size_t k = 0; k < size * LANES; k += LANES) {
    for (size_t lane = 0; lane < LANES; lane++)
      velocity[k + lane] = momentum * velocity[k + lane] - step[lane] * tangent[k + lane];
  }
  move(task, annealer);
}

double annealer_keep_best(const Annealer *annealer, const LanePass *pass, Candidate *best) {
  const size_t size = space_size(&annealer->objective->space);
  double lowest = INFINITY;
  for (size_t lane = 0; lane < LANES; lane++) {
    // Where the values cannot be told apart, the latest direction is the most refined.
    if (pass->value[lane] < best[lane].value || isinf(best[lane].value)) {
      best[lane].value = pass->value[lane];
      lane_get(annealer->directions, size, lane, best[lane].direction);
    }
    if (best[lane].value < lowest) lowest = best[lane].value;
  }
  return lowest;
}

void anneal(Task *task, Annealer *annealer, const double *widths, size_t steps, double lower,
            Candidate *best) {
  LaneObjective *objective = annealer->objective;
  const double narrowest = last_width(objective);
  float width[LANES], shrinkage[LANES];
  for (size_t lane = 0; lane < LANES; lane++) {
    annealer->pace[lane] = 0.4F * (float)widths[lane];
    width[lane] = (float)widths[lane];
    shrinkage[lane] = (float)pow(narrowest / widths[lane], 1 / (double)steps);
    best[lane].value = INFINITY;
  }
  memset(annealer->velocity, 0, space_size(&objective->space) * LANES * sizeof(float));
  for (size_t step = 0; step < steps; step++) {
    LanePass pass = {.gradient = NULL};
    objective->pass(task, objective, annealer->directions, width, &pass);
    objective->evaluations += LANES;
    if (annealer_keep_best(annealer, &pass, best) <= lower) return;
    descend(task, annealer, &pass, width);
    for (size_t lane = 0; lane < LANES; lane++) width[lane] *= shrinkage[lane];
  }
}
