// Maximises a depth over a region of parameters: the nested algorithm of the paper's Remark 1.
//
// The outer ascent follows Danskin's gradient, with Armijo steps and a projection, while phi is
// annealed. A maximiser exploits every miss of the inner search, so each direction found is kept as
// a cut: the ascent takes a soft minimum over the tightest, and an answer must survive them all.
#ifndef TUKEYFY_DEEPEST_MAXMIN_H
#define TUKEYFY_DEEPEST_MAXMIN_H

#include "deepest/cuts.h"

// A direction has p m entries. The callbacks may not return.
typedef struct {
  Cuts cuts;
  size_t size;         // of theta
  bool by_differences; // whether theta is other than coefficients, so that cuts have no gradient
  const double *basis; // size x free: steps of about one standard deviation that the region allows
  size_t free;
  double effort;
  // The inner problem: stores the depth in observations, then its direction. `thorough` asks for a
  // much stronger search.
  void (*worst)(void *context, const double *theta, bool thorough, double *result);
  // Moves theta into the region. May be NULL.
  void (*project)(void *context, double *theta);
  // Moves theta to a nearby place where influences vanish, which the indicator rewards. May be
  // NULL.
  void (*snap)(void *context, double *theta);
  void (*report)(void *context, double share_done);
  void *context;
} MaxMin;

// Moves `theta`, a point of the region, to the deepest found. Returns a bound on its depth.
double maximise_depth(Task *task, MaxMin *problem, double *theta);

#endif
