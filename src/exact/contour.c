#include "exact/contour.h"

#include <string.h>

#include "base/rounding.h"
#include "base/vector.h"

// Directions come in four fans, axis + s * (axis turned left) for s in [-1, 1]. Within a fan a
// point's projection is a straight line in s.
typedef struct {
  double along, across;
} Line;

typedef struct {
  Task *task;
  Vertex axis;
  Line *lines;
  double *scratch;
  double slack;
  Polygon polygon;
  Vertex *spare;
  size_t capacity; // of `spare`; the polygon has room for as many
} Contour;

enum { MANY_LINES = 512 };

static Line line_of(Vertex axis, Vertex point) {
  return (Line){axis.x * point.x + axis.y * point.y, axis.x * point.y - axis.y * point.x};
}

static double line_at(Line line, double s) {
  return line.along + s * line.across;
}

// Line a less line b at s, or 0 if that is within rounding or `slack`.
static double gap_at(Line a, Line b, double s, double slack) {
  const double size = fabs(a.along) + fabs(b.along) + fabs(s) * (fabs(a.across) + fabs(b.across));
  return snap_to_zero(line_at(a, s) - line_at(b, s), slack + ROUNDING_OF_DERIVED * size);
}

// Steps from the end nearer the crossing, so that a far outlier at the other costs no precision.
static Vertex crossing(Vertex a, double a_gap, Vertex b, double b_gap) {
  if (fabs(a_gap) > fabs(b_gap)) return crossing(b, b_gap, a, a_gap);
  const double share = a_gap / (a_gap - b_gap);
  return (Vertex){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

static void make_room(Contour *contour) {
  Polygon *polygon = &contour->polygon;
  if (2 * polygon->size <= contour->capacity) return;
  contour->capacity = 4 * polygon->size;
  contour->spare = NEW(contour->task, Vertex, contour->capacity, 1);
  polygon->vertices = memcpy(NEW(contour->task, Vertex, contour->capacity, 1), polygon->vertices,
                             polygon->size * sizeof(Vertex));
}

// Keeps the part of the polygon that projects no further than `level`, in the direction s.
static void clip(Contour *contour, Line level, double s) {
  make_room(contour);
  const Polygon old = contour->polygon;
  Polygon kept = {contour->spare, 0};
  for (size_t k = 0; k < old.size; k++) {
    const Vertex a = old.vertices[k], b = old.vertices[k + 1 < old.size ? k + 1 : 0];
    const double a_gap = gap_at(line_of(contour->axis, a), level, s, contour->slack);
    const double b_gap = gap_at(line_of(contour->axis, b), level, s, contour->slack);
    if (a_gap <= 0) kept.vertices[kept.size++] = a;
    if ((a_gap < 0 && b_gap > 0) || (a_gap > 0 && b_gap < 0)) {
      kept.vertices[kept.size++] = crossing(a, a_gap, b, b_gap);
    }
  }
  contour->spare = old.vertices;
  contour->polygon = kept;
  task_poll(contour->task, 16 * old.size);
}

static double lowest_on(Line line, double low, double high) {
  const double ends[] = {high, low}; // a branch here would be a coin toss
  return line_at(line, ends[line.across > 0]);
}

// The k-th largest if it lies between two order statistics of a sample, or else NaN.
static double kth_within_bracket(Contour *contour, size_t count, size_t k, double low,
                                 double high) {
  const Line *lines = contour->lines;
  double *values = contour->scratch;
  const size_t step = (size_t)cbrt((double)count), size = count / step;
  for (size_t i = 0; i < size; i++) values[i] = lowest_on(lines[i * step], low, high);
  const size_t rank = (count - k) / step, margin = (size_t)(1.5 * sqrt((double)size));
  const double least = rank > margin ? vector_select(values, size, rank - margin) : -INFINITY;
  const double most = rank + margin < size ? vector_select(values, size, rank + margin) : INFINITY;
  size_t above = 0, within = 0;
  for (size_t i = 0; i < count; i++) {
    const double value = values[within] = lowest_on(lines[i], low, high);
    above += value > most;
    within += (value >= least) & (value <= most);
  }
  return above < k && k <= above + within ? vector_select(values, within, within + above - k) : NAN;
}

// The k-th largest, among the first `count` lines, of their lowest values on [low, high]. With the
// ends swapped, of their highest.
static double kth_largest(Contour *contour, size_t count, size_t k, double low, double high) {
  task_poll(contour->task, 16 * count);
  const double quick = count >= MANY_LINES ? kth_within_bracket(contour, count, k, low, high) : NAN;
  if (!isnan(quick)) return quick;
  for (size_t i = 0; i < count; i++) contour->scratch[i] = lowest_on(contour->lines[i], low, high);
  return vector_select(contour->scratch, count, count - k);
}

static Line level_at(Contour *contour, size_t count, size_t k, double s) {
  const double level = kth_largest(contour, count, k, s, s);
  size_t nearest = 0;
  double least = INFINITY;
  for (size_t i = 0; i < count && least > 0; i++) {
    const double gap = fabs(line_at(contour->lines[i], s) - level);
    if (gap >= least) continue;
    least = gap;
    nearest = i;
  }
  return contour->lines[nearest];
}

// Whether the polygon projects no further than `floor` anywhere on [low, high].
static bool stays_below(const Contour *contour, double floor, double low, double high) {
  for (size_t k = 0; k < contour->polygon.size; k++) {
    const Line corner = line_of(contour->axis, contour->polygon.vertices[k]);
    if (lowest_on(corner, high, low) >= floor) return false;
  }
  return true;
}

// Where a line crosses `level` nearest the middle of (low, high), or infinity.
static double nearest_change(const Line *lines, size_t count, Line level, double low, double high) {
  const double middle = (low + high) / 2;
  double change = INFINITY;
  for (size_t i = 0; i < count; i++) {
    // Nearly all lines plainly cross further off, which takes no division to see.
    const Line gap = {lines[i].along - level.along, lines[i].across - level.across};
    const double reach = fabs(change - middle) + ROUNDING_OF_DERIVED;
    if (fabs(line_at(gap, middle)) > reach * fabs(gap.across)) continue;
    const double first = gap_at(lines[i], level, low, 0), last = gap_at(lines[i], level, high, 0);
    if (first == 0 || last == 0 || (first > 0) == (last > 0)) continue;
    const double s = (level.along - lines[i].along) / (lines[i].across - level.across);
    if (low < s && s < high && fabs(s - middle) < fabs(change - middle)) change = s;
  }
  return change;
}

// Clips at every change of the k-th largest line strictly between `low` and `high`.
static void follow_level(Contour *contour, size_t count, size_t k, double low, double high) {
  if (contour->polygon.size == 0) return;
  Line *lines = contour->lines;
  const double floor = kth_largest(contour, count, k, low, high);
  if (stays_below(contour, floor, low, high)) return;
  const double ceiling = kth_largest(contour, count, k, high, low);
  size_t near = 0;
  for (size_t i = 0; i < count; i++) {
    const Line line = lines[i];
    const bool above = lowest_on(line, low, high) > ceiling;
    lines[i] = lines[near];
    lines[near] = line;
    near += (size_t)!above & (lowest_on(line, high, low) >= floor);
    k -= above;
  }

  const double middle = (low + high) / 2;
  const Line level = level_at(contour, near, k, middle);
  const double change = nearest_change(lines, near, level, low, high);
  if (isinf(change)) return;
  clip(contour, level, change);
  follow_level(contour, near, k, low, change);
  follow_level(contour, near, k, change, high);
}

static void use_fan(Contour *contour, const double *points, size_t n, size_t fan) {
  static const Vertex axes[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
  contour->axis = axes[fan];
  for (size_t i = 0; i < n; i++)
    contour->lines[i] = line_of(axes[fan], (Vertex){points[i], points[n + i]});
}

Polygon depth_contour(Task *task, const double *points, size_t n, size_t k, double slack) {
  enum { FIRST_CAPACITY = 64 };
  Contour contour = {.task = task,
                     .lines = NEW(task, Line, n, 1),
                     .scratch = NEW(task, double, n, 1),
                     .slack = slack,
                     .polygon = {NEW(task, Vertex, FIRST_CAPACITY, 1), 4},
                     .spare = NEW(task, Vertex, FIRST_CAPACITY, 1),
                     .capacity = FIRST_CAPACITY};
  double reach[4];
  for (size_t fan = 0; fan < 4; fan++) {
    use_fan(&contour, points, n, fan);
    reach[fan] = kth_largest(&contour, n, k, 0, 0);
  }
  if (reach[0] + reach[2] < -slack || reach[1] + reach[3] < -slack) return (Polygon){NULL, 0};
  const Vertex box[] = {
      {reach[0], reach[1]}, {-reach[2], reach[1]}, {-reach[2], -reach[3]}, {reach[0], -reach[3]}};
  for (size_t corner = 0; corner < 4; corner++) contour.polygon.vertices[corner] = box[corner];

  for (size_t fan = 0; fan < 4; fan++) {
    use_fan(&contour, points, n, fan);
    clip(&contour, level_at(&contour, n, k, 1), 1);
    follow_level(&contour, n, k, -1, 1);
  }
  return contour.polygon;
}
