#include "exact/narrow.h"

#include "base/rounding.h"
#include "base/sort.h"
#include "exact/plane.h"

enum {
  FEW_LINES = 24,
  ON_STACK = 64,
  LINES_A_BUCKET = 12,
  FEWEST_BUCKETS = 16,
  MOST_BUCKETS = 1024
};

// In rows read.
enum { WORK_AN_ARC = 16, WORK_A_FULL_SWEEP = 3, WORK_TO_SPARE = 4096 };

static const size_t BOTH_COLUMNS[] = {0, 1};
static const uint64_t NO_ANGLE = UINT64_MAX;

// Keeps a direction's entries clear of underflow.
static const double WIDEST_BALANCE = 1e150;

Narrowing narrowing_new(Task *task, const Grid *grid, const Influences *influences, Spot spot) {
  return (Narrowing){.task = task,
                     .grid = grid,
                     .influences = influences,
                     .spot = spot,
                     .balance = plane_balance(influences, BOTH_COLUMNS),
                     .work_left = WORK_A_FULL_SWEEP * grid->n + WORK_TO_SPARE,
                     .fewest = SIZE_MAX,
                     .opening = NO_ANGLE,
                     .closings = {NO_ANGLE, NO_ANGLE}};
}

static bool afford(Narrowing *narrowing, size_t work) {
  narrowing->work_left -= size_min(work, narrowing->work_left);
  task_poll(narrowing->task, 4 * work);
  return narrowing->work_left > 0;
}

// Whether no count so far is lower.
static bool note_count(Narrowing *narrowing, size_t count) {
  if (count < narrowing->fewest) {
    narrowing->fewest = count;
    narrowing->opening = narrowing->closings[0] = narrowing->closings[1] = NO_ANGLE;
  }
  return count == narrowing->fewest;
}

static void note_closing(uint64_t closings[2], uint64_t angle) {
  if (angle < closings[0]) {
    closings[1] = closings[0];
    closings[0] = angle;
  } else if (angle > closings[0] && angle < closings[1]) {
    closings[1] = angle;
  }
}

static void add_arcs(const Narrowing *narrowing, size_t fan, const Lines *lines, Arcs *arcs) {
  const double *all = narrowing->influences->x;
  double few[2 * ON_STACK];
  double *x = lines->count <= ON_STACK ? few : NEW(narrowing->task, double, lines->count, 2);
  for (size_t i = 0; i < lines->count; i++) {
    const size_t row = grid_row(narrowing->grid, fan, lines->tags[i]);
    x[i] = all[row];
    x[lines->count + i] = all[narrowing->grid->n + row];
  }
  Influences some = *narrowing->influences;
  some.x = x;
  some.n = lines->count;
  plane_add_arcs(narrowing->task, &some, BOTH_COLUMNS, NULL, arcs);
}

// The angles of the two ends, a little apart from them, so that neighbouring ranges overlap.
static void angles_of_slopes(const Narrowing *narrowing, size_t fan, Slopes slopes,
                             uint64_t angles[2]) {
  double low[2], high[2];
  grid_boundary(narrowing->grid, fan, slopes.low, low);
  grid_boundary(narrowing->grid, fan, slopes.high, high);
  const double x[] = {low[0], high[0]}, y[] = {low[1], high[1]}, error[] = {0, 0};
  uint64_t starts[2 + PADDING], ends[2 + PADDING];
  const Planar boundaries = {2, x, y, error, error};
  narrowing->task->kernels->arc_ends(&boundaries, narrowing->balance, starts, ends);
  angles[0] = starts[0];
  angles[1] = ends[1] - HALF_TURN;
}

// `level` is the number of other rows that count at all the slopes.
static void sweep_lines(Narrowing *narrowing, size_t fan, const Lines *lines, Slopes slopes,
                        size_t level) {
  if (!afford(narrowing, WORK_AN_ARC * (lines->count + 1))) return;
  const size_t room = lines->count + PADDING;
  uint64_t few[4 * (ON_STACK + PADDING)];
  uint64_t *block = lines->count <= ON_STACK ? few : NEW(narrowing->task, uint64_t, room, 4);
  Arcs arcs = {0, block, block + room, narrowing->balance};
  add_arcs(narrowing, fan, lines, &arcs);
  narrowing->ties = lines->count - arcs.count;
  uint64_t range[2], *events = block + 2 * room;
  angles_of_slopes(narrowing, fan, slopes, range);
  const uint64_t span = range[1] - range[0];
  if (span > HALF_TURN) narrowing->work_left = 0;
  size_t count = 0;
  for (size_t i = 0; i < arcs.count; i++) {
    const uint64_t start = arcs.starts[i] - range[0], end = arcs.ends[i] - range[0];
    level += end < start;
    events[count] = start;
    count += start <= span;
    events[count] = end;
    count += end <= span;
  }
  sort_keys(narrowing->task, events, NULL, count);
  note_count(narrowing, level);
  for (size_t k = 0; k < count; k++) {
    const uint64_t angle = events[k] + range[0];
    if (angle & 1) {
      if (note_count(narrowing, --level) && angle < narrowing->opening) narrowing->opening = angle;
    } else if (level++ == narrowing->fewest) {
      note_closing(narrowing->closings, angle);
    }
  }
}

// Stores a lower bound for each bucket of slopes, and returns about the least count among them.
static size_t bound_buckets(Task *task, const Lines *lines, Slopes slopes, size_t level,
                            size_t buckets, size_t *bounds) {
  uint32_t tally[2 * (MOST_BUCKETS + 2)];
  memset(tally, 0, 2 * (buckets + 2) * sizeof *tally);
  task->kernels->lines_tally_crossings(lines, slopes, buckets, tally);
  level += tally[0];
  for (size_t b = 1; b <= buckets + 1; b++) level += tally[2 * b + 1];
  size_t lowest = level;
  for (size_t b = 1; b <= buckets; b++) {
    bounds[b - 1] = level - tally[2 * b + 1];
    level = bounds[b - 1] + tally[2 * b];
    lowest = size_min(lowest, level);
  }
  return lowest;
}

static double slope_at(Slopes slopes, size_t edge, size_t buckets) {
  const double share = (double)edge / (double)buckets;
  return edge == buckets ? slopes.high : slopes.low + share * (slopes.high - slopes.low);
}

static void narrow(Narrowing *narrowing, size_t fan, const Lines *lines, Slopes slopes,
                   size_t level) {
  if (!afford(narrowing, lines->count)) return;
  Task *task = narrowing->task;
  const size_t buckets =
      size_min(size_max(lines->count / LINES_A_BUCKET, FEWEST_BUCKETS), MOST_BUCKETS);
  size_t bounds[MOST_BUCKETS];
  const size_t likely = bound_buckets(task, lines, slopes, level, buckets, bounds);
  Lines kept = lines_new(task, lines->count, lines->slack);
  // The likeliest buckets go first. Each run of them costs a pass, so short gaps are bridged.
  for (size_t turn = 0; turn < 2 && (turn == 0 || narrowing->fewest > likely); turn++) {
    for (size_t first = 0; first < buckets && narrowing->work_left > 0; first++) {
      const size_t most = size_min(narrowing->fewest, turn == 0 ? likely : SIZE_MAX - 1);
      if (bounds[first] > most) continue;
      size_t end = first + 1;
      const size_t limit = size_min(buckets, first + buckets / 4);
      for (size_t b = end; b < limit && b <= end + buckets / 32; b++) {
        if (bounds[b] <= most) end = b + 1;
      }
      for (size_t b = first; b < end; b++) bounds[b] = SIZE_MAX;

      const Slopes run = {slope_at(slopes, first, buckets), slope_at(slopes, end, buckets)};
      const size_t counted = level + task->kernels->lines_sift(lines, run, &kept);
      // Tied rows stay together however thin the run.
      const bool is_last = kept.count <= FEW_LINES || 8 * kept.count > 7 * lines->count;
      const TaskBlock *mark = task_mark(task);
      afford(narrowing, lines->count / 8);
      (is_last ? sweep_lines : narrow)(narrowing, fan, &kept, run, counted);
      task_release(task, mark);
    }
  }
}

void narrowing_search(Narrowing *narrowing, size_t fan, Slopes slopes) {
  if (narrowing->work_left == 0) return;
  const TaskBlock *mark = task_mark(narrowing->task);
  Lines near;
  const size_t counted =
      grid_gather(narrowing->task, narrowing->grid, narrowing->spot, fan, slopes, &near);
  (near.count <= FEW_LINES ? sweep_lines : narrow)(narrowing, fan, &near, slopes, counted);
  task_release(narrowing->task, mark);
}

// The middle of a cell far wider than rounding is clear of every arc, and so needs no recount.
bool narrowing_finish(const Narrowing *narrowing, Witness *witness) {
  const uint64_t opening = narrowing->opening, *closings = narrowing->closings;
  if (narrowing->work_left == 0 || opening == NO_ANGLE || closings[0] == NO_ANGLE) return false;
  const bool skip_first = closings[0] < opening && closings[1] != NO_ANGLE;
  const uint64_t gap = closings[skip_first] - opening;
  const double balance = narrowing->balance;
  const Cell cell =
      cell_between(opening, gap < HALF_TURN ? gap : HALF_TURN, balance, narrowing->fewest);
  if (cell.width <= ROUNDING_OF_DERIVED || balance > WIDEST_BALANCE ||
      balance < 1 / WIDEST_BALANCE) {
    return false;
  }
  memcpy(witness->direction, cell.direction, sizeof cell.direction);
  witness->count = cell.count + narrowing->ties;
  witness->ties = narrowing->ties;
  return vector_normalise(witness->direction, 2) > 0;
}
