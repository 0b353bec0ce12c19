// The objective of polished subspace depth: sum_i prod_s phi(<V_s, T_i>).
//
// An evaluation takes O(n p m r) time and O(n r) memory. It forms the row sums of (X V) o R, never
// the n x pm matrix of vectorised influences.
#ifndef TUKEYFY_MODEL_POLISHED_H
#define TUKEYFY_MODEL_POLISHED_H

#include "model/influences.h"
#include "model/objective.h"

// How the solver's dim x r matrix U becomes margins. Each pointer may be NULL.
typedef struct {
  Influences influences;    // already centred
  const double *cone;       // r x r: U is first multiplied by this
  const double *basis;      // width x dim: V = basis U
  double outer_sign;        // if not 0, V = outer_sign u u' instead
  const double *row_weight; // n: multiplies the margins
  bool normalise;           // whether margins are divided by sqrt(V' C V); r = 1 only
  const double *metric;     // width x width: that C, or NULL for T'T / n
} Frame;

Objective *polished_objective(Task *task, const Frame *frame, size_t dim, size_t r, Phi phi);

#endif
