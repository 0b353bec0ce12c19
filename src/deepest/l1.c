// The best point along an edge is a weighted median. Ties would make the walk from vertex to vertex
// cycle, so the response carries an infinitely small random `nudge`, which gives every zero
// residual a side.
#include "deepest/l1.h"

#include <string.h>

#include "base/rounding.h"
#include "base/vector.h"
#include "deepest/vertex.h"
#include "kernels/kernels.h"

// Where a row's residual changes sign along an edge, and what that adds to the objective's slope.
typedef struct {
  double at, nudged_at, weight;
  size_t row;
} Crossing;

typedef struct {
  Vertex vertex;
  double *nudge, *nudged_residuals, *signs; // n
  double *gradient, *pulls;                 // p
  Crossing *crossings;                      // n
} Simplex;

static void find_signs(const Task *task, Simplex *simplex) {
  Vertex *vertex = &simplex->vertex;
  vertex_solve(task, vertex, simplex->nudge, simplex->gradient, simplex->nudged_residuals);
  for (size_t i = 0; i < vertex->n; i++) {
    const double residual = vertex->residuals[i];
    simplex->signs[i] = copysign(1, residual != 0 ? residual : simplex->nudged_residuals[i]);
  }
  for (size_t k = 0; k < vertex->p; k++) {
    if (vertex->rows[k] < vertex->n) simplex->signs[vertex->rows[k]] = 0;
  }
}

// How fast the other rows' residuals shrink in all along each edge.
static void find_pulls(const Task *task, Simplex *simplex) {
  const Vertex *vertex = &simplex->vertex;
  const size_t n = vertex->n, p = vertex->p;
  memset(simplex->gradient, 0, p * sizeof(double));
  task->kernels->rows_cross(vertex->x, n, n, p, simplex->signs, simplex->gradient);
  for (size_t k = 0; k < p; k++) {
    simplex->pulls[k] = vector_dot(simplex->gradient, vertex->edges + k * p, p);
  }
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
static bool follow_edge(Task *task, Simplex *simplex, size_t slot, double side, double descent) {
  Vertex *vertex = &simplex->vertex;
  vertex_rates(task, vertex, slot);
  size_t count = 0;
  for (size_t i = 0; i < vertex->n; i++) {
    const double rate = side * vertex->rates[i];
    simplex->crossings[count] = (Crossing){vertex->residuals[i] / rate,
                                           simplex->nudged_residuals[i] / rate, 2 * fabs(rate), i};
    count += rate * simplex->signs[i] > 0;
  }
  if (count == 0) return false;
  // The margin passes over rows whose rate is only rounding.
  const double needed = descent + ROUNDING_OF_DERIVED * (1 + descent);
  const Crossing stop = weighted_select(&task->rng, simplex->crossings, count, needed);
  vertex_exchange(task, vertex, slot, stop.row);
  // A step among ties leaves the residuals alone, lest rounding change which are zero.
  if (stop.at != 0) vertex_fit(task, vertex);
  return true;
}

// Takes the steepest edge, an empty slot's first. Returns false at the minimum.
static bool descend(Task *task, Simplex *simplex) {
  const size_t n = simplex->vertex.n, p = simplex->vertex.p, *rows = simplex->vertex.rows;
  const double *pulls = simplex->pulls;
  find_signs(task, simplex);
  find_pulls(task, simplex);
  size_t slot = 0;
  for (size_t k = 1; k < p; k++) {
    const bool empty = rows[k] == n, alike = empty == (rows[slot] == n);
    // Equal pulls go by slot, not by rounding.
    if (alike ? fabs(pulls[k]) > fabs(pulls[slot]) + sqrt(DBL_EPSILON) : empty) slot = k;
  }
  const double descent = fabs(pulls[slot]) - (rows[slot] < n);
  if (rows[slot] < n && !(descent > sqrt(DBL_EPSILON))) return false;
  task_poll(task, n * (8 * p + 60));
  return follow_edge(task, simplex, slot, pulls[slot] > -ROUNDING_OF_DERIVED ? 1 : -1, descent);
}

void l1_fit(Task *task, const double *x, const double *y, size_t n, size_t p, L1Fit fit) {
  const TaskBlock *mark = task_mark(task);
  Simplex simplex = {.vertex = vertex_new(task, x, y, n, p),
                     .nudge = NEW(task, double, n, 1),
                     .nudged_residuals = NEW(task, double, n, 1),
                     .signs = fit.signs,
                     .gradient = NEW(task, double, p, 1),
                     .pulls = NEW(task, double, p, 1),
                     .crossings = NEW(task, Crossing, n, 1)};
  Vertex *vertex = &simplex.vertex;
  for (size_t i = 0; i < n; i++) simplex.nudge[i] = rng_uniform(&task->rng);
  vertex_fit(task, vertex);
  // A few rounds are usual. Only rounding could use up all of them.
  for (size_t round = 0, steps = 1; round < 200 && steps > 0; round++) {
    for (steps = 0; steps < 2 * p + 8 && descend(task, &simplex);) steps++;
    vertex_rebuild(task, vertex);
  }
  vertex_fit(task, vertex);
  // The vertex's own rows take the signs that balance the others'.
  find_pulls(task, &simplex);
  for (size_t k = 0; k < p; k++) {
    if (vertex->rows[k] < n) fit.signs[vertex->rows[k]] -= simplex.pulls[k];
  }
  memcpy(fit.coefficients, vertex->coefficients, p * sizeof(double));
  memcpy(fit.residuals, vertex->residuals, n * sizeof(double));
  memcpy(fit.rows, vertex->rows, p * sizeof(size_t));
  task_release(task, mark);
}
