// A line's depth is the least, over the gaps between x values, of the non-negative residuals on one
// side plus the non-positive ones on the other. Over an interval of slopes, a residual that can
// take either sign counts as both, which bounds the depth of every line in the interval.
#include "deepest/line.h"

#include "base/rounding.h"
#include "base/sort.h"
#include "base/vector.h"
#include "deepest/loss.h"

// Over a run of x values: the sum of (above - below), and the least and greatest of its prefixes.
typedef struct {
  int64_t sum, least, greatest;
} Balance;

typedef struct {
  Task *task;
  const double *x, *y, *weights;
  size_t n, leaves;
  uint32_t *group;          // n: the rank of each x among the distinct ones
  Balance *tree;            // 2 * leaves: a segment tree over the groups
  uint64_t *keys;           // 2 n
  uint32_t *order;          // 2 n
  double *lowest, *highest; // n: the range of each point's height over an interval of slopes
  size_t events;            // in the last sweep
  uint32_t *counts;         // 2 n: the depth after each event of the last sweep
  double *residuals;        // n
  DeepestLine best;
  double typical, loss; // of `best`; both 0 until ties are to be broken
} Lines;

// The intercept, at the median x, of the line of this slope through point i.
static double height(const Lines *lines, size_t i, double slope) {
  const size_t middle = lines->n / 2;
  return lines->y[i] - slope * (lines->x[i] - lines->x[middle]);
}

static double height_error(const Lines *lines, size_t i, double slope) {
  const double reach = fabs(lines->x[i]) + fabs(lines->x[lines->n / 2]);
  return rounding_of_input(fabs(lines->y[i]) + fabs(slope) * reach);
}

static void join(Balance *tree, size_t node) {
  const Balance left = tree[2 * node], right = tree[2 * node + 1];
  const int64_t least = left.sum + right.least, greatest = left.sum + right.greatest;
  tree[node] = (Balance){left.sum + right.sum, least < left.least ? least : left.least,
                         greatest > left.greatest ? greatest : left.greatest};
}

static void add_to_leaf(Balance *leaf, int64_t change) {
  const int64_t sum = leaf->sum + change;
  *leaf = (Balance){sum, sum < 0 ? sum : 0, sum > 0 ? sum : 0};
}

// The heights that a line as deep as the best can have, since it has as many points on either side.
// Most points lie clear of them, and need no sorting.
typedef struct {
  double bottom, top;
} Window;

static Window find_window(Lines *lines, double low, double high) {
  const size_t n = lines->n, needed = size_max(lines->best.count, 1);
  for (size_t i = 0; i < n; i++) {
    const double a = height(lines, i, low), b = height(lines, i, high);
    const double a_error = height_error(lines, i, low), b_error = height_error(lines, i, high);
    // Adding 0 merges -0 with +0.
    lines->lowest[i] = (a - a_error < b - b_error ? a - a_error : b - b_error) + 0.0;
    lines->highest[i] = (a + a_error > b + b_error ? a + a_error : b + b_error) + 0.0;
  }
  task_poll(lines->task, 64 * n);
  const size_t bytes = n * sizeof(double);
  const double bottom =
      vector_select(memcpy(lines->residuals, lines->lowest, bytes), n, needed - 1);
  return (Window){bottom,
                  vector_select(memcpy(lines->residuals, lines->highest, bytes), n, n - needed)};
}

// Raises a line through the window. The result's slope is `low`.
static DeepestLine sweep_intercepts(Lines *lines, double low, double high) {
  const size_t n = lines->n;
  const Window window = find_window(lines, low, high);
  Balance *tree = lines->tree;
  memset(tree + lines->leaves, 0, lines->leaves * sizeof *tree);
  int64_t above = (int64_t)n, below = 0;
  for (size_t i = 0; i < n; i++) {
    const bool reached = lines->lowest[i] < window.bottom,
               passed = lines->highest[i] < window.bottom;
    below += reached;
    above -= passed;
    add_to_leaf(&tree[lines->leaves + lines->group[i]], 1 - reached - passed);
  }
  for (size_t node = lines->leaves - 1; node > 0; node--) join(tree, node);
  // The sort is stable, so a line reaches before it passes.
  lines->events = 0;
  for (uint32_t k = 0; k < 2 * n; k++) {
    const double end = k < n ? lines->lowest[k] : lines->highest[k - n];
    lines->keys[lines->events] = sort_key(end);
    lines->order[lines->events] = k;
    lines->events += window.bottom <= end && end <= window.top;
  }
  sort_keys(lines->task, lines->keys, lines->order, lines->events);

  DeepestLine best = {.slope = low};
  for (size_t k = 0; k < lines->events; k++) {
    const size_t point = lines->order[k] % n;
    const bool reaches = lines->order[k] < n;
    below += reaches;
    above -= !reaches;
    size_t node = lines->leaves + lines->group[point];
    add_to_leaf(&tree[node], -1);
    while ((node /= 2) > 0) join(tree, node);
    const size_t count =
        size_min((size_t)(below + tree[1].least), (size_t)(above - tree[1].greatest));
    lines->counts[k] = (uint32_t)count;
    if (count > best.count) best = (DeepestLine){low, point, count};
    task_poll(lines->task, 128);
  }
  return best;
}

// -1, 0 or 1: where the line through point i is, relative to that through j.
static int compare_heights(const Lines *lines, size_t i, size_t j, double slope) {
  const double gap = snap_to_zero(height(lines, i, slope) - height(lines, j, slope),
                                  height_error(lines, i, slope) + height_error(lines, j, slope));
  return (gap > 0) - (gap < 0);
}

// The slope of a line through two points of the window, strictly inside the interval and nearest
// its middle. NaN if there is none. Such a pair is adjacent in height at the middle.
static double crossing_inside(Lines *lines, double low, double high) {
  const double middle = low / 2 + high / 2;
  const Window window = find_window(lines, low, high);
  size_t count = 0;
  for (uint32_t i = 0; i < lines->n; i++) {
    lines->keys[count] = sort_key(height(lines, i, middle));
    lines->order[count] = i;
    count += lines->highest[i] >= window.bottom && lines->lowest[i] <= window.top;
  }
  sort_keys(lines->task, lines->keys, lines->order, count);
  double nearest = NAN;
  for (size_t k = 1; k < count; k++) {
    const size_t i = lines->order[k - 1], j = lines->order[k];
    if (lines->group[i] == lines->group[j]) continue;
    if (compare_heights(lines, i, j, low) * compare_heights(lines, i, j, high) >= 0) continue;
    const double slope = (lines->y[i] - lines->y[j]) / (lines->x[i] - lines->x[j]);
    // Compared by the side of the middle, since a huge middle would swallow their difference.
    const bool same_side = (slope < middle) == (nearest < middle);
    const bool nearer = same_side ? (slope < middle) == (slope > nearest)
                                  : fabs(slope - middle) < fabs(nearest - middle);
    if (low < slope && slope < high && (isnan(nearest) || nearer)) nearest = slope;
  }
  return nearest;
}

static const double *residuals_of(Lines *lines, DeepestLine line) {
  const double x = lines->x[line.pivot], y = lines->y[line.pivot];
  for (size_t i = 0; i < lines->n; i++) {
    lines->residuals[i] = lines->weights[i] * (lines->y[i] - y - line.slope * (lines->x[i] - x));
  }
  task_poll(lines->task, 8 * lines->n);
  return lines->residuals;
}

static void try_slope(Lines *lines, double slope) {
  const size_t n = lines->n;
  const DeepestLine line = sweep_intercepts(lines, slope, slope);
  if (line.count > lines->best.count) lines->best = line;
  for (size_t k = 0; lines->typical > 0 && k + 1 < lines->events; k++) {
    const bool on_line = lines->order[k] < n && lines->order[k + 1] >= n;
    if (!on_line || lines->counts[k] < lines->best.count) continue;
    const DeepestLine equal = {slope, lines->order[k], lines->counts[k]};
    const double loss = capped_loss(residuals_of(lines, equal), NULL, n, 0, lines->typical);
    if (loss >= lines->loss) continue;
    lines->best = equal;
    lines->loss = loss;
  }
}

// Depth can only rise where a line meets a second point, so only those slopes are tried.
static void explore(Lines *lines, double low, double high) {
  const double slope = crossing_inside(lines, low, high);
  if (isnan(slope)) return;
  try_slope(lines, slope);
  const double ends[] = {low, slope, high};
  const size_t bounds[] = {sweep_intercepts(lines, low, slope).count,
                           sweep_intercepts(lines, slope, high).count};
  for (size_t turn = 0; turn < 2; turn++) {
    const size_t half = turn ^ (bounds[1] > bounds[0]);
    const size_t needed = lines->best.count + (lines->typical == 0);
    if (bounds[half] >= needed) explore(lines, ends[half], ends[half + 1]);
  }
}

DeepestLine deepest_line(Task *task, const double *x, const double *y, const double *weights,
                         size_t n) {
  Lines lines = {.task = task, .x = x, .y = y, .weights = weights, .n = n, .leaves = 1};
  lines.group = NEW_ZERO(task, uint32_t, n, 1);
  double least_gap = INFINITY, tallest = fabs(y[0]);
  for (size_t i = 1; i < n; i++) {
    const double gap =
        snap_to_zero(x[i] - x[i - 1], rounding_of_input(fabs(x[i]) + fabs(x[i - 1])));
    lines.group[i] = lines.group[i - 1] + (gap > 0);
    if (gap > 0) least_gap = fmin(least_gap, gap);
    tallest = fmax(tallest, fabs(y[i]));
  }
  while (lines.leaves <= lines.group[n - 1]) lines.leaves *= 2;
  lines.tree = NEW(task, Balance, lines.leaves, 2);
  lines.keys = NEW(task, uint64_t, n, 2);
  lines.order = NEW(task, uint32_t, n, 2);
  lines.lowest = NEW(task, double, n, 1);
  lines.highest = NEW(task, double, n, 1);
  lines.counts = NEW(task, uint32_t, n, 2);
  lines.residuals = NEW(task, double, n, 1);

  try_slope(&lines, 0);
  // Steeper than any line through two points, yet short of overflow.
  const double steepest =
      fmin(4 * tallest / least_gap, 1e307 / fmax(1, fabs(x[0]) + fabs(x[n - 1])));
  explore(&lines, -steepest, steepest);
  if (lines.best.count == n) return lines.best;

  // With the greatest depth known, a second search looks at every line that has it.
  residuals_of(&lines, lines.best);
  size_t off_line = 0;
  for (size_t i = 0; i < n; i++) {
    lines.residuals[off_line] = fabs(lines.residuals[i]);
    off_line += compare_heights(&lines, i, lines.best.pivot, lines.best.slope) != 0;
  }
  if (off_line == 0) return lines.best;
  lines.typical = fmax(vector_select(lines.residuals, off_line, (off_line - 1) / 2), DBL_MIN);
  lines.loss = INFINITY;
  try_slope(&lines, lines.best.slope);
  explore(&lines, -steepest, steepest);
  return lines.best;
}
