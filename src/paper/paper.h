// The algorithms of She, Tang and Liu (2021) as published. Names follow the paper.
#ifndef TUKEYFY_PAPER_PAPER_H
#define TUKEYFY_PAPER_PAPER_H

#include "model/objective.h"
#include "model/space.h"

// One iterate, for the trace. Iteration 0 is the start of a run.
typedef struct {
  size_t start, iteration;
  double zeta, objective;
  double theta, rho, slack; // slack is R_t; all NaN where the algorithm has none
  const double *v, *w;
} Iterate;

typedef struct {
  bool accelerated; // Algorithm 1, or else the MM iteration
  PhiKind surrogate;
  double zeta_max, alpha;
  double rho_min, beta;
  size_t line_searches; // M
  double norms;         // |X|^2 |R|^2 for MM's universal step, or 0 for a line search
  double objective_tolerance, gradient_tolerance;
  size_t max_iterations;
  void (*record)(void *context, const Iterate *iterate); // may be NULL
  void *context;
} PaperSettings;

// One run, at one zeta.
typedef struct {
  Objective *objective;
  const Space *space;
  const PaperSettings *settings;
  Smoothing smoothing;
  size_t start;
  double zeta;
} PaperRun;

// Each moves `v`, a point of the space, and returns false if it ran out of iterations.
bool majorise_minimise(Task *task, const PaperRun *run, double *v);
bool accelerated_projection(Task *task, const PaperRun *run, double *v);

// SAP: from each of `count` starts, runs one of the above with ever sharper surrogates. A smooth
// phi needs no surrogate, and gets one run. Stores the best direction.
Minimum successive_projection(Task *task, Objective *objective, const Space *space,
                              const PaperSettings *settings, const double *starts, size_t count,
                              double *best);

#endif
