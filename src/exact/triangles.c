#include "exact/triangles.h"

#include "base/sort.h"
#include "base/vector.h"
#include "exact/sweep.h"

double choose_three(size_t n) {
  return (double)n * ((double)n - 1) * ((double)n - 2) / 6;
}

// A triangle misses the origin when its corners fit in an open halfplane. Each such triangle is
// counted once, at the corner that comes first going round.
double triangles_holding_origin(Task *task, const double *points, const double *errors, size_t n) {
  const TaskBlock *mark = task_mark(task);
  Arcs arcs = arcs_new(task, n, 1);
  arcs_add(task, &arcs, (Planar){n, points, points + n, errors, errors + n});
  const size_t count = arcs.count;
  uint32_t *order = NEW(task, uint32_t, count, 1);
  for (uint32_t i = 0; i < count; i++) order[i] = i;
  sort_keys(task, arcs.starts, order, count);

  double missing = 0;
  size_t beyond = 0;
  for (size_t i = 0; i < count; i++) {
    for (beyond = size_max(beyond, i + 1); beyond < i + count; beyond++) {
      // An arc ends half a turn after its vector, so this is the vector's angle from that of i.
      const uint64_t ahead = arcs.ends[order[beyond % count]] - HALF_TURN - arcs.starts[i];
      const bool came_round =
          beyond >= count && arcs.starts[i] - arcs.starts[beyond - count] < HALF_TURN;
      if (ahead >= HALF_TURN || came_round) break;
    }
    const double followers = (double)(beyond - i - 1);
    missing += followers * (followers - 1) / 2;
  }
  task_release(task, mark);
  return choose_three(n) - missing;
}
