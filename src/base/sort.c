#include "base/sort.h"

#include "base/vector.h"

typedef struct {
  uint64_t *keys;
  uint32_t *tags;
} Items;

// Merges the sorted runs [left, middle) and [middle, end), without a branch on the keys.
static void merge(Items from, Items to, size_t left, size_t middle, size_t end) {
  size_t right = middle;
  for (size_t next = left; next < end; next++) {
    const bool take_right = left == middle || (right < end && from.keys[right] < from.keys[left]);
    const size_t source = take_right ? right : left;
    to.keys[next] = from.keys[source];
    if (from.tags != NULL) to.tags[next] = from.tags[source];
    right += take_right;
    left += !take_right;
  }
}

void sort_keys(Task *task, uint64_t *keys, uint32_t *tags, size_t count) {
  const TaskBlock *mark = task_mark(task);
  Items from = {keys, tags};
  Items to = {NEW(task, uint64_t, count, 1), tags ? NEW(task, uint32_t, count, 1) : NULL};
  for (size_t run = 1; run < count; run *= 2) {
    for (size_t left = 0; left < count; left += 2 * run) {
      merge(from, to, left, size_min(left + run, count), size_min(left + 2 * run, count));
    }
    const Items merged = to;
    to = from;
    from = merged;
    task_poll(task, 8 * count);
  }
  if (from.keys != keys) {
    memcpy(keys, from.keys, count * sizeof *keys);
    if (tags != NULL) memcpy(tags, from.tags, count * sizeof *tags);
  }
  task_release(task, mark);
}
