// Spreads a pass over the rows of one problem across threads.
//
// The rows are dealt to parts by the size of the problem alone. A caller that sums within each
// part, and then over the parts in order, gets the same bits from any number of threads.
#ifndef TUKEYFY_BASE_SPLIT_H
#define TUKEYFY_BASE_SPLIT_H

#include "base/task.h"

enum { SPLIT_MOST_PARTS = 16 };

typedef struct {
  size_t rows, work_a_row, parts;
} Split;

// Handles rows first, ..., first + rows - 1, at most a block. Must not touch the task.
typedef void (*BlockJob)(void *context, size_t part, size_t first, size_t rows);

Split split_rows(size_t rows, size_t work_a_row, size_t most_parts);

// Polls the task as it goes.
void split_run(Task *task, Split split, BlockJob job, void *context);

#endif
