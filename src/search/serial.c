#include "search/serial.h"

#include "model/cloud.h"

typedef struct {
  LaneObjective base;
  Objective *objective;
  double spread[LANES]; // at each lane's last direction
  double *direction, *slope;
  float *gradient;
} Serial;

static void pass(Task *task, LaneObjective *lanes, const float *directions, const float *widths,
                 LanePass *result) {
  Serial *self = (Serial *)lanes;
  Objective *objective = self->objective;
  const size_t size = objective_size(objective);
  for (size_t lane = 0; lane < LANES; lane++) {
    const Smoothing smoothing = smoothing_over(&objective->phi, widths[lane], self->spread[lane]);
    lane_get(directions, size, lane, self->direction);
    task_poll(task, objective->cost);
    double value = objective->evaluate(task, objective, self->direction, smoothing, self->slope);
    if (objective->phi.shape != SHAPE_SMOOTH || smoothing.zoom != 1) {
      value = objective->cautious_value(task, objective);
    }
    result->value[lane] = value;
    const double spread = objective->spread(objective);
    if (spread > 0) self->spread[lane] = spread;
    // Only its direction is used, and its length might not fit a float.
    if (vector_normalise(self->slope, size) == 0) {
      for (size_t k = 0; k < size; k++) self->slope[k] = 0;
    }
    lane_set(self->gradient, size, lane, self->slope);
  }
  result->gradient = self->gradient;
}

LaneObjective *serial_objective(Task *task, Objective *objective, const double *member) {
  const size_t size = objective_size(objective);
  objective_evaluate(task, objective, member, SMOOTHING_NONE, NULL);
  const double spread = objective->spread(objective);
  Serial *self = NEW(task, Serial, 1, 1);
  *self = (Serial){.base = {.space = objective->space,
                            .phi = objective->phi,
                            .terms = objective->terms,
                            .cost = 4 * (double)objective->cost,
                            .spread = spread > 0 ? spread : objective->phi.unit,
                            .pass = pass},
                   .objective = objective,
                   .direction = NEW(task, double, size, 1),
                   .slope = NEW(task, double, size, 1),
                   .gradient = NEW(task, float, size, LANES)};
  for (size_t lane = 0; lane < LANES; lane++) self->spread[lane] = self->base.spread;
  return &self->base;
}
