#include "deepest/strip.h"

#include "base/sort.h"
#include "base/vector.h"

static Balance joined(Balance left, Balance right) {
  const int32_t least = left.sum + right.least, greatest = left.sum + right.greatest;
  return (Balance){left.sum + right.sum, least < left.least ? least : left.least,
                   greatest > left.greatest ? greatest : left.greatest};
}

static void add_to_leaf(Balance *leaf, int32_t change) {
  const int32_t sum = leaf->sum + change;
  *leaf = (Balance){sum, sum < 0 ? sum : 0, sum > 0 ? sum : 0};
}

static size_t tree_width(size_t leaves) {
  size_t width = 1;
  while (width < leaves) width *= 2;
  return width;
}

Scatter scatter_new(Task *task, const double *x, const double *y, size_t n) {
  return (Scatter){.task = task,
                   .x = x,
                   .y = y,
                   .n = n,
                   .needed = 1,
                   .lowest = NEW(task, double, n, 1),
                   .highest = NEW(task, double, n, 1),
                   .scratch = NEW(task, double, n, 1),
                   .keys = NEW(task, uint64_t, n, 2),
                   .order = NEW(task, uint32_t, n, 2),
                   .tree = NEW(task, Balance, tree_width(n), 2)};
}

static Strip strip_new(Task *task, size_t count, size_t leaves) {
  return (Strip){.points = NEW(task, uint32_t, count, 1),
                 .leaf = NEW(task, uint32_t, count, 1),
                 .settled = NEW_ZERO(task, Balance, leaves, 1)};
}

Strip strip_whole(const Scatter *scatter) {
  const double *x = scatter->x;
  Strip strip = strip_new(scatter->task, scatter->n, scatter->n);
  for (uint32_t i = 0; i < scatter->n; i++) {
    strip.leaves += i == 0 || x[i] - x[i - 1] > rounding_of_input(fabs(x[i]) + fabs(x[i - 1]));
    strip.leaf[i] = (uint32_t)strip.leaves - 1;
    strip.points[strip.count++] = i;
  }
  return strip;
}

// The heights that a line with `needed` points on either side can have.
typedef struct {
  double bottom, top;
} Window;

static double value_of_rank(const Scatter *scatter, const Strip *strip, const double *values,
                            size_t rank) {
  if (rank < strip->passed) return -INFINITY;
  if (rank >= strip->passed + strip->count) return INFINITY;
  memcpy(scatter->scratch, values, strip->count * sizeof(double));
  return vector_select(scatter->scratch, strip->count, rank - strip->passed);
}

static Window find_window(const Scatter *scatter, const Strip *strip, double low, double high) {
  for (size_t k = 0; k < strip->count; k++) {
    const size_t i = strip->points[k];
    const double a = scatter_height(scatter, i, low), a_error = scatter_error(scatter, i, low);
    const double b = scatter_height(scatter, i, high), b_error = scatter_error(scatter, i, high);
    // Adding 0 merges -0 with +0.
    scatter->lowest[k] = (a - a_error < b - b_error ? a - a_error : b - b_error) + 0.0;
    scatter->highest[k] = (a + a_error > b + b_error ? a + a_error : b + b_error) + 0.0;
  }
  task_poll(scatter->task, 64 * strip->count);
  return (Window){value_of_rank(scatter, strip, scatter->lowest, scatter->needed - 1),
                  value_of_rank(scatter, strip, scatter->highest, scatter->n - scatter->needed)};
}

// 1 above the window, -1 below it, and 0 for a point that may lie in it.
static int32_t side_of(const Scatter *scatter, Window window, size_t k) {
  return scatter->highest[k] < window.bottom ? -1 : scatter->lowest[k] > window.top;
}

Strip strip_narrow(const Scatter *scatter, const Strip *wide, double low, double high) {
  const Window window = find_window(scatter, wide, low, high);
  size_t count = 0;
  for (size_t k = 0; k < wide->count; k++) count += side_of(scatter, window, k) == 0;
  if (2 * count > wide->count) return *wide;

  Strip strip = strip_new(scatter->task, count, size_min(2 * count + 1, wide->leaves));
  strip.passed = wide->passed;
  bool was_idle = false;
  for (size_t leaf = 0, k = 0; leaf < wide->leaves; leaf++) {
    Balance settled = wide->settled[leaf];
    bool is_idle = true;
    for (; k < wide->count && wide->leaf[k] == leaf; k++) {
      const int32_t side = side_of(scatter, window, k);
      add_to_leaf(&settled, side);
      strip.passed += side < 0;
      if (side != 0) continue;
      is_idle = false;
      strip.leaf[strip.count] = (uint32_t)strip.leaves;
      strip.points[strip.count++] = wide->points[k];
    }
    strip.leaves += !(is_idle && was_idle);
    strip.settled[strip.leaves - 1] = joined(strip.settled[strip.leaves - 1], settled);
    was_idle = is_idle;
  }
  return strip;
}

size_t strip_order(const Scatter *scatter, const Strip *strip, double low, double high,
                   double middle) {
  const Window window = find_window(scatter, strip, low, high);
  size_t count = 0;
  for (uint32_t k = 0; k < strip->count; k++) {
    scatter->keys[count] = sort_key(scatter_height(scatter, strip->points[k], middle));
    scatter->order[count] = k;
    count += side_of(scatter, window, k) == 0;
  }
  sort_keys(scatter->task, scatter->keys, scatter->order, count);
  return count;
}

// Event k < count is the line's reaching point k, and event count + k its passing it. The sort is
// stable, so it reaches before it passes.
static size_t sort_events(const Scatter *scatter, size_t count, Window window) {
  size_t events = 0;
  for (uint32_t k = 0; k < 2 * count; k++) {
    const double end = k < count ? scatter->lowest[k] : scatter->highest[k - count];
    scatter->keys[events] = sort_key(end);
    scatter->order[events] = k;
    events += window.bottom <= end && end <= window.top;
  }
  sort_keys(scatter->task, scatter->keys, scatter->order, events);
  return events;
}

// Enters the events from `first` to `end` in the tree. After many, building it anew is quicker.
static void enter_events(const Scatter *scatter, const Strip *strip, size_t first, size_t end) {
  Balance *tree = scatter->tree;
  const size_t width = tree_width(strip->leaves);
  const bool anew = first == 0 || 12 * (end - first) > width;
  for (size_t event = first; event < end; event++) {
    const size_t k = scatter->order[event];
    size_t node = width + strip->leaf[k < strip->count ? k : k - strip->count];
    add_to_leaf(&tree[node], -1);
    while (!anew && (node /= 2) > 0) tree[node] = joined(tree[2 * node], tree[2 * node + 1]);
  }
  for (size_t node = width - 1; anew && node > 0; node--) {
    tree[node] = joined(tree[2 * node], tree[2 * node + 1]);
  }
  task_poll(scatter->task, 128 * (end - first));
}

void strip_sweep(const Scatter *scatter, const Strip *strip, double low, double high, Peak peak,
                 void *context) {
  const Window window = find_window(scatter, strip, low, high);
  const size_t width = tree_width(strip->leaves), count = strip->count;
  Balance *tree = scatter->tree;
  memcpy(memset(tree + width, 0, width * sizeof *tree), strip->settled,
         strip->leaves * sizeof *tree);
  int64_t below = (int64_t)strip->passed, above = (int64_t)scatter->n - below;
  for (size_t k = 0; k < count; k++) {
    const bool reached = scatter->lowest[k] < window.bottom;
    const bool passed = scatter->highest[k] < window.bottom;
    below += reached;
    above -= passed;
    add_to_leaf(&tree[width + strip->leaf[k]], 1 - reached - passed);
  }

  // Reaching a point raises the depth by at most 1, and passing one cannot. So the tree is only
  // asked where a peak could be of interest.
  const size_t events = sort_events(scatter, count, window);
  size_t wanted = scatter->needed, most = scatter->n, entered = 0;
  for (size_t event = 0; event < events; event++) {
    const size_t k = scatter->order[event];
    below += k < count;
    above -= k >= count;
    most += k < count;
    const bool is_peak = k < count && (event + 1 == events || scatter->order[event + 1] >= count);
    if (!is_peak || most < wanted) continue;
    enter_events(scatter, strip, entered, event + 1);
    entered = event + 1;
    most = size_min((size_t)(below + tree[1].least), (size_t)(above - tree[1].greatest));
    if (most >= wanted) wanted = peak(context, strip->points[k], most);
  }
}
