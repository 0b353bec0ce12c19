#include "depth/memo.h"

#include <string.h>

#include "base/vector.h"

enum { MOST_SLOTS = 1 << 15, PROBES = 4 };

// A slot never changes once it is filled.
struct Memo {
  size_t width, slots;
  uint32_t *hashes; // slots: 0 where empty
  double *vectors;  // slots x 2 width: the query, then the direction
  Answer *answers;
};

Memo *memo_new(Task *task, size_t width, size_t queries) {
  const size_t slots = size_min(queries, MOST_SLOTS);
  Memo *memo = NEW(task, Memo, 1, 1);
  *memo = (Memo){width, slots, NEW_ZERO(task, uint32_t, slots, 1),
                 NEW(task, double, slots, 2 * width), NEW(task, Answer, slots, 1)};
  return memo;
}

static uint32_t hash_of(const double *query, size_t width) {
  uint64_t hash = 0;
  for (size_t j = 0; j < width; j++) {
    uint64_t bits;
    memcpy(&bits, query + j, sizeof bits);
    hash = (hash ^ hash >> 29 ^ bits ^ bits >> 32) * UINT64_C(0x9E3779B97F4A7C15);
  }
  return (uint32_t)(hash >> 33) + 1;
}

// The slot that holds the query or would take it, or SIZE_MAX.
static size_t slot_for(const Memo *memo, const double *query, uint32_t hash) {
  for (size_t probe = 0; probe < PROBES; probe++) {
    const size_t slot = (hash + probe) % memo->slots;
    if (memo->hashes[slot] == 0) return slot;
    const double *held = memo->vectors + 2 * slot * memo->width;
    if (memo->hashes[slot] == hash && !memcmp(held, query, memo->width * sizeof *held)) return slot;
  }
  return SIZE_MAX;
}

bool memo_find(Memo *memo, const double *query, Answer *answer) {
  const uint32_t hash = hash_of(query, memo->width);
  bool found;
#ifdef _OPENMP
#pragma omp critical(tukeyfy_memo)
#endif
  {
    const size_t slot = slot_for(memo, query, hash);
    found = slot != SIZE_MAX && memo->hashes[slot] != 0;
    if (found) *answer = memo->answers[slot];
  }
  return found;
}

void memo_keep(Memo *memo, const double *query, const Answer *answer) {
  if (!answer_has_direction(answer)) return;
  const size_t width = memo->width;
  const uint32_t hash = hash_of(query, width);
#ifdef _OPENMP
#pragma omp critical(tukeyfy_memo)
#endif
  {
    const size_t slot = slot_for(memo, query, hash);
    if (slot != SIZE_MAX && memo->hashes[slot] == 0) {
      double *held = memcpy(memo->vectors + 2 * slot * width, query, width * sizeof(double));
      memo->answers[slot] = *answer;
      memo->answers[slot].direction = memcpy(held + width, answer->direction, width * sizeof *held);
      memo->hashes[slot] = hash;
    }
  }
}
