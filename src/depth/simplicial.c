#include "depth/simplicial.h"

#include <string.h>

#include "base/rounding.h"
#include "base/subsets.h"
#include "depth/tukey.h"
#include "model/objective.h"

// A simplex, as the linear map from a point's offset from its first corner to its coordinates along
// the edges from there. Rows from `rank` on measure the distance from a flat simplex instead.
typedef struct {
  size_t dim, rank;
  double *corners; // (dim + 1) x dim
  double *rows;    // dim x 2 dim, row-major: the edges as columns, then the map
  double *reach;   // dim: the largest size of each coordinate at a corner
} Simplex;

static void swap_rows(double *a, double *b, size_t length) {
  for (size_t k = 0; k < length; k++) {
    const double first = a[k];
    a[k] = b[k];
    b[k] = first;
  }
}

// Each coordinate is in units of its size at the corners, so that a pivot can be held to rounding.
static void set_corners(Simplex *simplex, const Simplices *simplices, const size_t *members) {
  const size_t dim = simplex->dim;
  memset(simplex->rows, 0, 2 * dim * dim * sizeof(double));
  for (size_t j = 0; j < dim; j++) {
    double *corners = simplex->corners + j * (dim + 1), *row = simplex->rows + j * 2 * dim,
           reach = DBL_MIN;
    for (size_t k = 0; k <= dim; k++) {
      corners[k] = simplices->data[j * simplices->n + members[k]];
      if (fabs(corners[k]) > reach) reach = fabs(corners[k]);
    }
    row[dim + j] = 1 / (simplex->reach[j] = reach);
    for (size_t k = 0; k < dim; k++) row[k] = (corners[k + 1] - corners[0]) * row[dim + j];
  }
}

// How far rounding of the corners, or of a point among them, may move one row's measure.
static double row_error(const Simplex *simplex, size_t row) {
  const double *map = simplex->rows + (2 * row + 1) * simplex->dim;
  double magnitude = 0;
  for (size_t j = 0; j < simplex->dim; j++) magnitude += fabs(map[j]) * simplex->reach[j];
  return rounding_of_input(magnitude) + rounding_of_sum(magnitude, simplex->dim);
}

// Gauss-Jordan elimination, which passes over an edge that the earlier ones span.
static void invert(Simplex *simplex) {
  const size_t dim = simplex->dim, stride = 2 * dim;
  double *rows = simplex->rows;
  simplex->rank = 0;
  for (size_t k = 0; k < dim; k++) {
    size_t best = simplex->rank;
    for (size_t j = best; j < dim; j++) {
      if (fabs(rows[j * stride + k]) > fabs(rows[best * stride + k])) best = j;
    }
    if (fabs(rows[best * stride + k]) <= row_error(simplex, best)) continue;
    double *pivot = rows + simplex->rank++ * stride;
    swap_rows(pivot, rows + best * stride, stride);
    vector_scale(pivot, 1 / pivot[k], stride);
    for (double *row = rows; row < rows + dim * stride; row += stride) {
      if (row != pivot) vector_add_scaled(row, -row[k], pivot, stride);
    }
  }
}

// Stores count x (dim + 1) coordinates, with those within rounding of zero as zero. `offsets` is
// count x dim.
static void find_coordinates(const Task *task, const Simplex *simplex, const double *offsets,
                             size_t count, double *coordinates) {
  const size_t dim = simplex->dim;
  double *first = coordinates + dim * count, all_errors = 0;
  for (size_t q = 0; q < count; q++) first[q] = 1;
  for (size_t k = 0; k < dim; k++) {
    double *along = coordinates + k * count;
    const double error = row_error(simplex, k);
    matrix_times(task->kernels, offsets, count, count, dim, simplex->rows + (2 * k + 1) * dim,
                 along);
    vector_add_scaled(first, -1, along, count);
    for (size_t q = 0; q < count; q++) along[q] = snap_to_zero(along[q], error);
    all_errors += error;
  }
  for (size_t q = 0; q < count; q++) first[q] = snap_to_zero(first[q], all_errors);
}

// A flat simplex holds a point if no halfspace through the point misses all its corners.
static bool flat_simplex_holds(Task *task, const Simplex *simplex, const double *query) {
  Influences corners = rows_as_influences(task, simplex->corners, simplex->dim + 1, simplex->dim);
  corners.center = query;
  const Settings settings = {.method = METHOD_EXACT, .effort = 1, .time_limit = INFINITY};
  const TaskBlock *mark = task_mark(task);
  // The draws of later simplices must not depend on this query.
  const Rng rng = task->rng;
  const bool holds = tukey_depth(task, &corners, &settings).witness.count > 0;
  task->rng = rng;
  task_release(task, mark);
  return holds;
}

static void add_holdings(Task *task, const Simplex *simplex, const double *queries, size_t count,
                         const double *coordinates, double *sums) {
  const size_t dim = simplex->dim;
  const bool flat = simplex->rank < dim;
  for (size_t q = 0; q < count; q++) {
    bool holds = true;
    for (size_t k = flat ? simplex->rank : 0; k < dim + !flat; k++) {
      holds &= flat ? coordinates[k * count + q] == 0 : coordinates[k * count + q] >= 0;
    }
    sums[q] += holds && (!flat || flat_simplex_holds(task, simplex, queries + q * dim));
  }
}

void simplicial_sums(Task *task, const Simplices *simplices, const double *queries, size_t count,
                     double *sums) {
  const size_t dim = simplices->dim, size = count * (dim + 1);
  Simplex simplex = {.dim = dim,
                     .corners = NEW(task, double, dim + 1, dim),
                     .rows = NEW(task, double, dim, 2 * dim),
                     .reach = NEW(task, double, dim, 1)};
  double *offsets = NEW(task, double, count, dim), *coordinates = NEW(task, double, size, 3);
  size_t *members = NEW(task, size_t, dim + 1, 1);
  memset(sums, 0, count * sizeof(double));
  subset_first(members, dim + 1);
  for (size_t s = 0; s < simplices->simplices; s++, subset_next(members, dim + 1, simplices->n)) {
    if (simplices->sampled) subset_draw(&task->rng, members, dim + 1, simplices->n);
    set_corners(&simplex, simplices, members);
    invert(&simplex);
    for (size_t j = 0; j < dim; j++) {
      for (size_t q = 0; q < count; q++)
        offsets[j * count + q] = queries[q * dim + j] - simplex.corners[j * (dim + 1)];
    }
    find_coordinates(task, &simplex, offsets, count, coordinates);
    if (simplices->phi.kind == PHI_STEP) {
      add_holdings(task, &simplex, queries, count, coordinates, sums);
    } else if (simplex.rank == dim) {
      // A flat simplex has no barycentric coordinates, and scores nothing.
      phi_evaluate(task, &simplices->phi, SMOOTHING_NONE, coordinates, size, coordinates + size);
      phi_sum_of_products(coordinates + size, count, dim + 1);
      vector_add_scaled(sums, 1, coordinates + size, count);
    }
    task_poll(task, 4 * (dim + 8) * (size + dim * dim));
  }
}
