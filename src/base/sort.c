#include "base/sort.h"

#include "base/vector.h"

// Runs of up to FEW keys are sorted by insertion.
enum { FEW = 32, DIGIT_BITS = 8, ROWS_BETWEEN_POLLS = 1 << 16 };

typedef struct {
  uint64_t *keys;
  uint32_t *tags;
} Items;

static Items items_from(Items items, size_t first) {
  return (Items){items.keys + first, items.tags != NULL ? items.tags + first : NULL};
}

static void insert_each(Items items, size_t count) {
  for (size_t i = 1; i < count; i++) {
    const uint64_t key = items.keys[i];
    const uint32_t tag = items.tags != NULL ? items.tags[i] : 0;
    size_t place = i;
    for (; place > 0 && items.keys[place - 1] > key; place--) {
      items.keys[place] = items.keys[place - 1];
      if (items.tags != NULL) items.tags[place] = items.tags[place - 1];
    }
    items.keys[place] = key;
    if (items.tags != NULL) items.tags[place] = tag;
  }
}

// Deals the keys by the leading digit of their distance from the least, then sorts each pile. A
// digit has at least four bits, which bounds the depth.
static void deal(Task *task, Items items, Items spare, size_t count) {
  uint64_t least = UINT64_MAX, most = 0;
  for (size_t i = 0; i < count; i++) {
    least = items.keys[i] < least ? items.keys[i] : least;
    most = items.keys[i] > most ? items.keys[i] : most;
  }
  if (least == most) return;
  const size_t piles = size_min(count, (size_t)1 << DIGIT_BITS);
  int shift = 0;
  while ((most - least) >> shift >= piles) shift++;
  size_t ends[(1 << DIGIT_BITS) + 1];
  memset(ends, 0, (piles + 1) * sizeof *ends);
  for (size_t i = 0; i < count; i++) ends[((items.keys[i] - least) >> shift) + 1]++;
  for (size_t pile = 1; pile < piles; pile++) ends[pile] += ends[pile - 1];
  for (size_t i = 0; i < count; i++) {
    const size_t place = ends[(items.keys[i] - least) >> shift]++;
    spare.keys[place] = items.keys[i];
    if (items.tags != NULL) spare.tags[place] = items.tags[i];
    if (i % ROWS_BETWEEN_POLLS == 0) task_poll(task, 16 * size_min(count, ROWS_BETWEEN_POLLS));
  }
  memcpy(items.keys, spare.keys, count * sizeof *items.keys);
  if (items.tags != NULL) memcpy(items.tags, spare.tags, count * sizeof *items.tags);
  for (size_t pile = 0, first = 0; pile < piles; first = ends[pile++]) {
    const size_t size = ends[pile] - first;
    if (size > FEW) {
      deal(task, items_from(items, first), spare, size);
    } else {
      insert_each(items_from(items, first), size);
    }
  }
}

void sort_keys(Task *task, uint64_t *keys, uint32_t *tags, size_t count) {
  Items items;
  items.keys = keys;
  items.tags = tags;
  if (count <= FEW) {
    insert_each(items, count);
    return;
  }
  const TaskBlock *mark = task_mark(task);
  const Items spare = {NEW(task, uint64_t, count, 1), tags ? NEW(task, uint32_t, count, 1) : NULL};
  deal(task, items, spare, count);
  task_release(task, mark);
}
