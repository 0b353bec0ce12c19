// What the general solvers minimise: a function of a dim x r matrix with orthonormal columns.
#ifndef TUKEYFY_MODEL_OBJECTIVE_H
#define TUKEYFY_MODEL_OBJECTIVE_H

#include "kernels/kernels.h"

typedef struct Objective Objective;

// A particular objective is a struct that begins with this one.
struct Objective {
  size_t dim, r;
  Phi phi;
  size_t cost; // arithmetic operations in an evaluation, roughly
  size_t evaluations;

  // The value with phi smoothed, and its gradient (dim x r) unless that is NULL.
  double (*evaluate)(Task *task, Objective *self, const double *direction, Smoothing smoothing,
                     double *gradient);
  // The true value at the direction last evaluated. A `cautious` one gives a margin that is too
  // close to a jump the higher side, so that a search cannot profit from rounding.
  double (*true_value)(Task *task, Objective *self, bool cautious);
  // The typical size of the margins at the direction last evaluated.
  double (*spread)(const Objective *self);
};

typedef struct {
  double value; // the cautious true value; infinite if no direction of the space was found
  bool converged;
} Minimum;

static inline size_t objective_size(const Objective *objective) {
  return objective->dim * objective->r;
}

static inline double objective_evaluate(Task *task, Objective *objective, const double *direction,
                                        Smoothing smoothing, double *gradient) {
  objective->evaluations++;
  task_poll(task, objective->cost);
  return objective->evaluate(task, objective, direction, smoothing, gradient);
}

// The finest scale that matters at the direction last evaluated, in phi's units: that of the
// margins, or that of phi itself if it has one and it is finer.
double objective_detail(const Objective *objective);

// Any phi, built in or the user's, at `count` margins. `results` gets the values, then the slopes.
void phi_evaluate(const Task *task, const Phi *phi, Smoothing smoothing, const double *margins,
                  size_t count, double *results);

// For `terms` x `factors` results of phi_evaluate(): returns the sum over terms of the product of
// the values, and replaces each slope by the derivative of that sum.
double phi_sum_of_products(double *results, size_t terms, size_t factors);

// A bound on the size of phi's second derivative: L in Theorem 3.1.
double phi_curvature(Task *task, const Phi *phi, Smoothing smoothing);

#endif
