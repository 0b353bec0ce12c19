// Tukey's depth, by the search and exactly. Data are n x p and column-major.
#include <math.h>

#include "checks.h"
#include "depth/tukey.h"
#include "model/model.h"

static size_t count_by(Task *task, Method method, double effort, const Model *model,
                       const double *query) {
  const Settings settings = {.method = method, .effort = effort, .time_limit = INFINITY};
  const Influences influences = model_influences_for_counting(task, model, query);
  const TukeyDepth depth = tukey_depth(task, &influences, &settings);
  if (method == METHOD_EXACT) expect_count("proven bound", depth.lower, depth.witness.count);
  return depth.witness.count;
}

static Model location(const double *x, size_t n, size_t p) {
  return (Model){.kind = MODEL_LOCATION, .n = n, .p = p, .m = 1, .x = x};
}

static double whole_number(Task *task, size_t largest) {
  return (double)rng_index(&task->rng, 2 * largest + 1) - (double)largest;
}

// Small whole numbers make this exact.
static double determinant(const double *x, size_t n, size_t a, size_t b, size_t c) {
  double sum = 0;
  for (size_t j = 0; j < 3; j++) {
    const double *u = x + j * n, *v = x + (j + 1) % 3 * n, *w = x + (j + 2) % 3 * n;
    sum += u[a] * (v[b] * w[c] - w[b] * v[c]);
  }
  return sum;
}

// In general position, some best plane can be turned until it meets two points.
static size_t fewest_by_pairs(const double *x, size_t n) {
  size_t fewest = n;
  for (size_t a = 0; a < n; a++) {
    for (size_t b = 0; b < n; b++) {
      size_t count = 0;
      for (size_t c = 0; c < n; c++) count += determinant(x, n, a, b, c) > 0;
      if (a != b) fewest = size_min(fewest, count);
    }
  }
  return fewest;
}

void check_space(Task *task) {
  const double origin[3] = {0};
  for (size_t n = 11; n < 50; n += 9) {
    double *x = NEW(task, double, n, 3);
    for (size_t i = 0; i < 3 * n; i++) x[i] = whole_number(task, 10000);
    const Model model = location(x, n, 3);
    const size_t fewest = fewest_by_pairs(x, n);
    expect_count("exact", count_by(task, METHOD_EXACT, 1, &model, origin), fewest);
    expect_count("search", count_by(task, METHOD_SEARCH, 1, &model, origin), fewest);
  }
}

// Simplices that each hold the origin, and have just one vertex beyond a common plane through it.
// The origin's depth is their number.
static Model planted_simplices(Task *task, size_t simplices, size_t p) {
  const size_t n = simplices * (p + 1);
  double *x = NEW_ZERO(task, double, n, p);
  for (size_t i = 0; i < n; i++) {
    const size_t apex = i - i % (p + 1);
    if (i == apex) continue;
    double coordinate = 0.01 + rng_uniform(&task->rng);
    for (size_t j = 0; j < p; j++) {

      x[j * n + i] = coordinate;
      x[j * n + apex] -= coordinate;
      coordinate += rng_bell(&task->rng);
    }
  }
  // A shear turns the plane away from the first axis.
  for (size_t i = 0; i < n; i++) x[i] += x[(p - 1) * n + i];
  return location(x, n, p);
}

void check_simplices(Task *task) {
  static const size_t dimensions[] = {2, 4, 5, 9, 14, 23};
  const double origin[23] = {0};
  for (size_t k = 0; k < sizeof dimensions / sizeof dimensions[0]; k++) {
    const size_t p = dimensions[k], simplices = p == 2 ? 700 : 7;
    const Model model = planted_simplices(task, simplices, p);
    expect_count("search", count_by(task, METHOD_SEARCH, 1, &model, origin), simplices);
    if (p <= 5) expect_count("exact", count_by(task, METHOD_EXACT, 1, &model, origin), simplices);
  }
}

// Pairs on a decimal grid, opposite about the query. Every halfspace holds one of each pair, unless
// rounding is taken for a gap.
void check_decimal_ties(Task *task) {
  enum { PAIRS = 12, N = 2 * PAIRS };
  const double query[] = {3.3, 3.3, 3.3, 3.3};
  for (size_t p = 2; p <= 4; p++) {
    double *x = NEW(task, double, N, p);
    for (size_t i = 0; i < N * p; i += 2) {
      const double step = i < N ? 1 + fabs(whole_number(task, 3)) : whole_number(task, 3);
      x[i] = (33 + step) / 10;
      x[i + 1] = (33 - 2 * step) / 10;
    }
    const Model model = location(x, N, p);
    expect_count("exact", count_by(task, METHOD_EXACT, 1, &model, query), PAIRS);
    expect_count("search", count_by(task, METHOD_SEARCH, 1, &model, query), PAIRS);
  }
}

void search_endlessly(Task *task) {
  enum { N = 400, P = 7 };
  const double origin[P] = {0};
  double *x = NEW(task, double, N, P);
  for (size_t i = 0; i < (size_t)N * P; i++) x[i] = rng_bell(&task->rng);
  const Model model = location(x, N, P);
  for (;;) count_by(task, METHOD_SEARCH, 1, &model, origin);
}
