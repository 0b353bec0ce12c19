// Answers kept for the queries of a batch that repeat, as the rows of tied data do. An answer
// depends on its query alone, so it does not matter which thread came first, or what was not kept.
#ifndef TUKEYFY_DEPTH_MEMO_H
#define TUKEYFY_DEPTH_MEMO_H

#include "depth/answer.h"

typedef struct Memo Memo;

// For queries and directions of `width` values each.
Memo *memo_new(Task *task, size_t width, size_t queries);

bool memo_find(Memo *memo, const double *query, Answer *answer);

// Keeps a copy, if there is room.
void memo_keep(Memo *memo, const double *query, const Answer *answer);

#endif
