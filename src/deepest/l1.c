// A vertex is a fit through p rows. An edge lets go of one of them, and the best point along it is
// a weighted median. Ties would make the walk cycle, so the response carries an infinitely small
// random `nudge`, which gives every zero residual a side.
#include "deepest/l1.h"

#include <string.h>

#include "base/rounding.h"
#include "base/vector.h"
#include "kernels/kernels.h"

// Where a row's residual changes sign along an edge, and what that adds to the objective's slope.
typedef struct {
  double at, nudged_at, weight;
  size_t row;
} Crossing;

typedef struct {
  Task *task;
  const double *x, *y;
  size_t n, p;
  L1Fit fit;
  double *edges; // p x p: column k raises the fit by 1 at row k of the vertex, and holds the rest
  double *nudge, *nudged_residuals, *rates; // n
  double *scratch;                          // p x 3
  Crossing *crossings;                      // n
} Simplex;

// results <- the change in the fit at `row` along each edge.
static void rates_at(const Simplex *simplex, size_t row, double *results) {
  const size_t p = simplex->p;
  double *values = simplex->scratch + p;
  for (size_t j = 0; j < p; j++) values[j] = simplex->x[j * simplex->n + row];
  for (size_t k = 0; k < p; k++) results[k] = vector_dot(values, simplex->edges + k * p, p);
}

static void exchange(Simplex *simplex, size_t slot, size_t row) {
  const size_t p = simplex->p;
  double *rates = simplex->scratch, *edge = simplex->edges + slot * p;
  rates_at(simplex, row, rates);
  if (rates[slot] == 0) return;
  vector_scale(edge, 1 / rates[slot], p);
  for (size_t k = 0; k < p; k++) {
    if (k != slot) vector_add_scaled(simplex->edges + k * p, -rates[k], edge, p);
  }
  simplex->fit.rows[slot] = row;
  task_poll(simplex->task, 4 * p * p);
}

// Builds the edges anew, free of the rounding of past exchanges. An empty slot holds a coefficient
// at zero.
static void rebuild_edges(Simplex *simplex) {
  const size_t n = simplex->n, p = simplex->p;
  const TaskBlock *mark = task_mark(simplex->task);
  size_t *rows = simplex->fit.rows, *old = NEW(simplex->task, size_t, p, 1);
  memcpy(old, rows, p * sizeof *rows);
  memset(simplex->edges, 0, p * p * sizeof(double));
  for (size_t k = 0; k < p; k++) {
    simplex->edges[k * p + k] = 1;
    rows[k] = n;
  }
  for (size_t k = 0; k < p; k++) {
    if (old[k] == n) continue;
    double *rates = simplex->scratch;
    rates_at(simplex, old[k], rates);
    size_t slot = p;
    for (size_t j = 0; j < p; j++) {
      if (rows[j] == n && (slot == p || fabs(rates[j]) > fabs(rates[slot]))) slot = j;
    }
    exchange(simplex, slot, old[k]);
  }
  task_release(simplex->task, mark);
}

// The fit of `response` at the vertex, refined once, and its residuals.
static void fit_vertex(Simplex *simplex, const double *response, double *coef, double *residuals) {
  const size_t n = simplex->n, p = simplex->p;
  double *misses = simplex->scratch;
  memset(coef, 0, p * sizeof(double));
  for (size_t pass = 0; pass < 2; pass++) {
    for (size_t k = 0; k < p; k++) {
      const size_t row = simplex->fit.rows[k];
      misses[k] = row < n ? response[row] : 0;
      for (size_t j = 0; row < n && j < p; j++) misses[k] -= simplex->x[j * n + row] * coef[j];
    }
    for (size_t k = 0; k < p; k++) vector_add_scaled(coef, misses[k], simplex->edges + k * p, p);
  }
  matrix_times(simplex->task->kernels, simplex->x, n, n, p, coef, residuals);
  for (size_t i = 0; i < n; i++) residuals[i] = response[i] - residuals[i];
}

static void find_residuals(Simplex *simplex) {
  const size_t n = simplex->n, p = simplex->p;
  const L1Fit fit = simplex->fit;
  double *sizes = simplex->rates;
  fit_vertex(simplex, simplex->y, fit.coefficients, fit.residuals);
  for (size_t i = 0; i < n; i++) sizes[i] = fabs(simplex->y[i]);
  for (size_t j = 0; j < p; j++) {
    const double *column = simplex->x + j * n, coef = fit.coefficients[j];
    SIMD_LOOP
    for (size_t i = 0; i < n; i++) sizes[i] += fabs(column[i] * coef);
  }
  for (size_t k = 0; k < p; k++) simplex->scratch[k] = fit.rows[k] < n ? sizes[fit.rows[k]] : 0;
  const double typical = vector_typical_size(simplex->scratch, p);
  for (size_t i = 0; i < n; i++) {
    fit.residuals[i] = snap_to_zero(fit.residuals[i], rounding_of_fit(sizes[i] + typical, p, p));
  }
}

// pulls <- how fast the other rows' residuals shrink in all along each edge.
static void find_pulls(Simplex *simplex, double *pulls) {
  const size_t n = simplex->n, p = simplex->p;
  const L1Fit fit = simplex->fit;
  double *gradient = simplex->scratch + p;
  fit_vertex(simplex, simplex->nudge, gradient, simplex->nudged_residuals);
  for (size_t i = 0; i < n; i++) {
    const double side = fit.residuals[i] != 0 ? fit.residuals[i] : simplex->nudged_residuals[i];
    fit.signs[i] = copysign(1, side);
  }
  for (size_t k = 0; k < p; k++) {
    if (fit.rows[k] < n) fit.signs[fit.rows[k]] = fit.residuals[fit.rows[k]] = 0;
  }
  memset(gradient, 0, p * sizeof(double));
  simplex->task->kernels->rows_cross(simplex->x, n, n, p, fit.signs, gradient);
  for (size_t k = 0; k < p; k++) pulls[k] = vector_dot(gradient, simplex->edges + k * p, p);
}

static bool comes_before(Crossing a, Crossing b) {
  return a.at < b.at || (a.at == b.at && a.nudged_at < b.nudged_at);
}

// The first crossing by which the weights add up to `needed`, or else the last.
static Crossing weighted_select(Rng *rng, Crossing *crossings, size_t count, double needed) {
  for (;;) {
    const size_t chosen = rng_index(rng, count);
    const Crossing pivot = crossings[chosen];
    crossings[chosen] = crossings[--count];
    size_t front = 0;
    double weight = 0;
    for (size_t i = 0; i < count; i++) {
      const Crossing next = crossings[i];
      const bool before = comes_before(next, pivot);
      crossings[i] = crossings[front];
      crossings[front] = next;
      front += before;
      weight += before ? next.weight : 0;
    }
    if (front > 0 && weight >= needed) {
      count = front;
      continue;
    }
    needed -= weight + pivot.weight;
    if (needed <= 0 || front == count) return pivot;
    crossings += front;
    count -= front;
  }
}

// Follows an edge while the objective falls. It starts with slope -descent.
static bool follow_edge(Simplex *simplex, size_t slot, double side, double descent) {
  const size_t n = simplex->n, p = simplex->p;
  const L1Fit fit = simplex->fit;
  matrix_times(simplex->task->kernels, simplex->x, n, n, p, simplex->edges + slot * p,
               simplex->rates);
  size_t count = 0;
  for (size_t i = 0; i < n; i++) {
    const double rate = side * simplex->rates[i];
    simplex->crossings[count] =
        (Crossing){fit.residuals[i] / rate, simplex->nudged_residuals[i] / rate, 2 * fabs(rate), i};
    count += rate * fit.signs[i] > 0;
  }
  if (count == 0) return false;
  // The margin passes over rows whose rate is only rounding.
  const double needed = descent + ROUNDING_OF_DERIVED * (1 + descent);
  const Crossing stop = weighted_select(&simplex->task->rng, simplex->crossings, count, needed);
  exchange(simplex, slot, stop.row);
  // A step among ties leaves the residuals alone, lest rounding change which are zero.
  if (stop.at != 0) find_residuals(simplex);
  return true;
}

// Takes the steepest edge, an empty slot's first. Returns false at the minimum.
static bool descend(Simplex *simplex, double *pulls) {
  const size_t n = simplex->n, p = simplex->p, *rows = simplex->fit.rows;
  find_pulls(simplex, pulls);
  size_t slot = 0;
  for (size_t k = 1; k < p; k++) {
    const bool empty = rows[k] == n, alike = empty == (rows[slot] == n);
    if (alike ? fabs(pulls[k]) > fabs(pulls[slot]) : empty) slot = k;
  }
  const double descent = fabs(pulls[slot]) - (rows[slot] < n);
  if (rows[slot] < n && !(descent > sqrt(DBL_EPSILON))) return false;
  task_poll(simplex->task, n * (8 * p + 60));
  return follow_edge(simplex, slot, copysign(1, pulls[slot]), descent);
}

void l1_fit(Task *task, const double *x, const double *y, size_t n, size_t p, L1Fit fit) {
  const TaskBlock *mark = task_mark(task);
  Simplex simplex = {.task = task,
                     .x = x,
                     .y = y,
                     .n = n,
                     .p = p,
                     .fit = fit,
                     .edges = NEW(task, double, p, p),
                     .nudge = NEW(task, double, n, 1),
                     .nudged_residuals = NEW(task, double, n, 1),
                     .rates = NEW(task, double, n, 1),
                     .scratch = NEW(task, double, p, 3),
                     .crossings = NEW(task, Crossing, n, 1)};
  double *pulls = simplex.scratch + 2 * p;
  for (size_t i = 0; i < n; i++) simplex.nudge[i] = rng_uniform(&task->rng);
  for (size_t k = 0; k < p; k++) fit.rows[k] = n;
  rebuild_edges(&simplex);
  find_residuals(&simplex);
  // A few rounds are usual. Only rounding could use up all of them.
  for (size_t round = 0, steps = 1; round < 200 && steps > 0; round++) {
    for (steps = 0; steps < 2 * p + 8 && descend(&simplex, pulls);) steps++;
    rebuild_edges(&simplex);
  }
  find_residuals(&simplex);
  // The signs of the last vertex stand, with those that balance them at its own rows.
  double *gradient = memset(simplex.scratch, 0, p * sizeof(double));
  task->kernels->rows_cross(x, n, n, p, fit.signs, gradient);
  for (size_t k = 0; k < p; k++) {
    if (fit.rows[k] == n) continue;
    fit.residuals[fit.rows[k]] = 0;
    fit.signs[fit.rows[k]] -= vector_dot(gradient, simplex.edges + k * p, p);
  }
  task_release(task, mark);
}
