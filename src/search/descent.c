#include "search/descent.h"

#include <math.h>
#include <string.h>

#include "base/vector.h"

enum { POOL = 8, STEPS_A_STAGE = 8, MOST_POLISH_STEPS = 2000 };
static const double MOMENTUM = 0.8, LEAN = 0.43;

// Blurs, relative to objective_detail(), at which an annealing may start and at which it ends.
static const double WIDEST_BLUR = 3, NARROWEST_BLUR = 0.005;

typedef struct {
  double *direction;
  double value;
} Point;

typedef struct {
  Task *task;
  Objective *objective;
  const Space *space;
  size_t size;
  Point best;
  Point pool[POOL]; // the best starts, in no order
  double *current, *previous, *trial, *gradient, *trial_gradient;
  double step; // the length of the gradient step
} Descent;

static void copy(const Descent *descent, double *target, const double *source) {
  memcpy(target, source, descent->size * sizeof(double));
}

static void swap(double **a, double **b) {
  double *first = *a;
  *a = *b;
  *b = first;
}

// Scores the direction last evaluated, whose smoothed value was `value`, and keeps it if best.
static double score(Descent *descent, const double *direction, Smoothing smoothing, double value) {
  if (descent->objective->phi.shape != SHAPE_SMOOTH || smoothing.zoom != 1) {
    value = descent->objective->true_value(descent->task, descent->objective, true);
  }
  if (value < descent->best.value) {
    descent->best.value = value;
    copy(descent, descent->best.direction, direction);
  }
  return value;
}

static double evaluate_truly(Descent *descent, const double *direction) {
  const double value =
      objective_evaluate(descent->task, descent->objective, direction, SMOOTHING_NONE, NULL);
  return score(descent, direction, SMOOTHING_NONE, value);
}

// target <- the projection of `centre` (or of 0) plus noise of about the length `kick`.
static bool scatter(Descent *descent, const double *centre, double kick, double *target) {
  const double spread = kick / sqrt((double)descent->objective->dim);
  for (size_t k = 0; k < descent->size; k++) {
    target[k] = (centre ? centre[k] : 0) + spread * rng_bell(&descent->task->rng);
  }
  return space_project(descent->task, descent->space, target);
}

// Removes the part of a gradient that would only stretch or shear the orthonormal columns.
static void make_tangent(const Objective *objective, const double *direction, double *gradient) {
  const size_t dim = objective->dim;
  for (size_t a = 0; a < objective->r; a++) {
    for (size_t b = a; b < objective->r; b++) {
      const double *first = direction + a * dim, *second = direction + b * dim;
      const double shared = (vector_dot(first, gradient + b * dim, dim) +
                             vector_dot(second, gradient + a * dim, dim)) /
                            2;
      vector_add_scaled(gradient + b * dim, -shared, first, dim);
      if (a != b) vector_add_scaled(gradient + a * dim, -shared, second, dim);
    }
  }
}

// Takes up to `steps` steps from `current`. Returns whether it came to rest before that.
static bool descend(Descent *descent, Smoothing smoothing, size_t steps) {
  Task *task = descent->task;
  Objective *objective = descent->objective;
  const double at_rest = 1e-10;
  double value =
      objective_evaluate(task, objective, descent->current, smoothing, descent->gradient);
  make_tangent(objective, descent->current, descent->gradient);
  vector_normalise(descent->gradient, descent->size);
  double momentum = 0;
  for (size_t taken = 0; taken < steps; taken++) {
    for (size_t k = 0; k < descent->size; k++) {
      const double drift = momentum > 0 ? descent->current[k] - descent->previous[k] : 0;
      descent->trial[k] =
          descent->current[k] + momentum * drift - descent->step * descent->gradient[k];
    }
    double next = INFINITY;
    if (space_project(task, descent->space, descent->trial)) {
      next =
          objective_evaluate(task, objective, descent->trial, smoothing, descent->trial_gradient);
    }
    if (next < value) {
      score(descent, descent->trial, smoothing, value = next);
      swap(&descent->previous, &descent->current);
      swap(&descent->current, &descent->trial);
      swap(&descent->gradient, &descent->trial_gradient);
      make_tangent(objective, descent->current, descent->gradient);
      vector_normalise(descent->gradient, descent->size);
      descent->step = fmin(1.15 * descent->step, 2);
      momentum = MOMENTUM;
    } else {
      descent->step *= momentum > 0 ? 0.6 : 0.3;
      momentum = 0;
      if (descent->step < at_rest) return true;
    }
  }
  return false;
}

// From `current`, with phi first blurred and zoomed out by `width`, between 0 and 1.
static void anneal_once(Descent *descent, double width, size_t stages) {
  const Objective *objective = descent->objective;
  evaluate_truly(descent, descent->current);
  const double detail = objective_detail(objective);
  // A phi much finer than the margins is as rough as a jump, and zooming out smooths it.
  const double zoom = objective->phi.kind == PHI_STEP
                          ? 1
                          : fmin(1, objective->phi.unit / (width * objective->spread(objective)));
  for (size_t stage = 0; stage < stages; stage++) {
    const double progress = (double)stage / (double)(stages - 1);
    const double blur = WIDEST_BLUR * width * pow(NARROWEST_BLUR / (WIDEST_BLUR * width), progress);
    const Smoothing smoothing = {pow(zoom, fmax(1 - 1.5 * progress, 0)), blur * detail, LEAN};
    descent->step = objective->phi.shape == SHAPE_JUMP || stage == 0
                        ? 0.2 * blur
                        : fmax(descent->step, 1e-3 * blur);
    descend(descent, smoothing, STEPS_A_STAGE);
  }
}

// Keeps `trial` if it beats the worst start in the pool.
static void offer_start(Descent *descent) {
  Point *worst = descent->pool;
  for (Point *point = descent->pool; point < descent->pool + POOL; point++) {
    if (point->value > worst->value) worst = point;
  }
  const double value = evaluate_truly(descent, descent->trial);
  if (value < worst->value) {
    worst->value = value;
    copy(descent, worst->direction, descent->trial);
  }
}

// Chooses where annealing number `run` begins, and how wide. False if that is no direction.
static bool choose_start(Descent *descent, size_t run, double *width) {
  const double chance = rng_uniform(&descent->task->rng);
  if (run == 0 || run % 4 == 3) {
    *width = run == 0 ? 1 : exp2(-3 * chance);
    return scatter(descent, run == 0 ? descent->best.direction : NULL, run > 0, descent->current);
  }
  *width = exp2(-2 - 3 * chance);
  const Point *start = &descent->pool[run / 4 % POOL];
  const bool from_pool = run % 4 == 1 && isfinite(start->value);
  const double kick = from_pool && run / 4 < POOL ? 0 : sqrt(*width);
  return scatter(descent, (from_pool ? start : &descent->best)->direction, kick, descent->current);
}

// A jump has no slope to follow at the end, so it gets random tries at all small scales.
static bool finish(Descent *descent, size_t tries) {
  if (descent->objective->phi.shape == SHAPE_JUMP) {
    for (size_t k = 0; k < tries; k++) {
      const double kick = exp2(-2 - 9 * rng_uniform(&descent->task->rng));
      if (scatter(descent, descent->best.direction, kick, descent->trial)) {
        evaluate_truly(descent, descent->trial);
      }
    }
    return true;
  }
  copy(descent, descent->current, descent->best.direction);
  for (int decade = 3; descent->objective->phi.shape == SHAPE_KINK && decade <= 6; decade++) {
    descent->step = pow(10, -decade);
    descend(descent, (Smoothing){.zoom = 1, .blur = descent->step}, tries / 8);
  }
  descent->step = 1e-3;
  return descent->objective->phi.shape == SHAPE_KINK ||
         descend(descent, SMOOTHING_NONE, MOST_POLISH_STEPS);
}

Minimum descent_search(Task *task, Objective *objective, const Space *space, double effort,
                       const double *starts, size_t count, double *best) {
  const size_t size = objective_size(objective);
  Descent descent = {.task = task, .objective = objective, .space = space, .size = size};
  descent.best = (Point){memset(best, 0, size * sizeof(double)), INFINITY};
  double **buffers[] = {&descent.current, &descent.previous, &descent.trial, &descent.gradient,
                        &descent.trial_gradient};
  for (size_t k = 0; k < sizeof buffers / sizeof buffers[0]; k++)
    *buffers[k] = NEW(task, double, size, 1);
  for (size_t k = 0; k < POOL; k++) descent.pool[k] = (Point){NEW(task, double, size, 1), INFINITY};

  for (size_t k = 0; k < count; k++) {
    if (scatter(&descent, starts + k * size, 0, descent.trial)) offer_start(&descent);
  }
  // Random directions cover a low-dimensional sphere well, and a high-dimensional one not at all.
  const double few = size <= 4 ? 1 : 16 / ((double)size * (double)size);
  const size_t draws = size == 1 ? 0 : (size_t)ceil(effort * (16 + 1500 * few));
  for (size_t k = 0; k < draws; k++) {
    if (scatter(&descent, NULL, 1, descent.trial)) offer_start(&descent);
  }
  if (!isfinite(descent.best.value) || size == 1) return (Minimum){descent.best.value, true};

  const bool jumps = objective->phi.shape == SHAPE_JUMP;
  const size_t runs = (size_t)ceil(effort * (jumps ? 12 + 36 * few : 10 + 20 * few));
  for (size_t run = 0; run < runs; run++) {
    double width;
    if (choose_start(&descent, run, &width)) anneal_once(&descent, width, jumps ? 16 : 8);
  }
  const bool converged = finish(&descent, (size_t)ceil(effort * (200 + 1000 * few)));
  return (Minimum){descent.best.value, converged};
}
