#include "exact/plane.h"

#include "base/rounding.h"
#include "base/vector.h"
#include "exact/sweep.h"

// A power of two that brings the second column to the size of the first, without rounding.
static double balance(const Influences *influences, const size_t *columns) {
  int first, second;
  frexp(influences_typical_size(influences, columns[0]), &first);
  frexp(influences_typical_size(influences, columns[1]), &second);
  return ldexp(1, (int)fmax(-1000, fmin(1000, first - second)));
}

static void sweep_columns(Task *task, const Influences *influences, const size_t *columns,
                          double *direction) {
  const double factor = balance(influences, columns);
  // Wider than the witness's own tolerance, so that it accepts whatever the sweep finds.
  const double summing = 2 * rounding_of_sum(1, influences_width(influences));
  Arcs arcs = arcs_new(task, influences->n, factor);
  for (size_t first = 0; first < influences->n; first += BLOCK_ROWS) {
    const size_t rows = size_min(BLOCK_ROWS, influences->n - first);
    double value[2][BLOCK_ROWS], error[2][BLOCK_ROWS];
    for (size_t k = 0; k < 2; k++) {
      influences_read(influences, columns[k], first, rows, value[k], error[k]);
      SIMD_LOOP
      for (size_t i = 0; i < rows; i++) error[k][i] += summing * fabs(value[k][i]);
    }
    arcs_add(task, &arcs, (Planar){rows, value[0], value[1], error[0], error[1]});
    task_poll(task, 32 * rows);
  }
  double found[2];
  sweep_fewest(task, &arcs, found);
  direction[columns[0]] = found[0];
  direction[columns[1]] = found[1];
}

void plane_fewest(Task *task, const Influences *influences, const size_t *columns, size_t dim,
                  Witness *witness) {
  double *direction = NEW_ZERO(task, double, influences_width(influences), 1);
  if (dim == 2) {
    sweep_columns(task, influences, columns, direction);
  } else {
    const size_t column = dim == 1 ? columns[0] : 0;
    direction[column] = 1;
    witness_offer(task, influences, witness, direction);
    direction[column] = -1;
  }
  witness_offer(task, influences, witness, direction);
}
