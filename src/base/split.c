#include "base/split.h"

#include "base/vector.h"

// A part must outweigh the waking of a thread, and a wave must end well within a second.
enum { LEAST_WORK_A_PART = 1 << 19, MOST_WORK_A_TURN = 1 << 24 };

Split split_rows(size_t rows, size_t work_a_row, size_t most_parts) {
  const double work = (double)rows * (double)work_a_row;
  const size_t limit = size_min(size_min(most_parts, SPLIT_MOST_PARTS), rows / BLOCK_ROWS);
  size_t parts = 1;
  while (2 * parts <= limit && work >= 2.0 * (double)parts * LEAST_WORK_A_PART) parts *= 2;
  return (Split){.rows = rows, .work_a_row = size_max(work_a_row, 1), .parts = parts};
}

// One part's turn in a wave: blocks `from` to `to`, counted from the start of its share.
static void run_turn(Split split, BlockJob job, void *context, size_t part, size_t from,
                     size_t to) {
  const size_t blocks = (split.rows + BLOCK_ROWS - 1) / BLOCK_ROWS;
  const size_t start = part * blocks / split.parts, end = (part + 1) * blocks / split.parts;
  for (size_t block = start + from; block < size_min(start + to, end); block++) {
    const size_t first = block * BLOCK_ROWS;
    job(context, part, first, size_min(BLOCK_ROWS, split.rows - first));
  }
}

void split_run(Task *task, Split split, BlockJob job, void *context) {
  const size_t share = split.rows / BLOCK_ROWS / split.parts + 1;
  const size_t turn = size_min(share, MOST_WORK_A_TURN / BLOCK_ROWS / split.work_a_row + 1);
  for (size_t from = 0; from < share; from += turn) {
    if (split.parts > 1 && task->threads > 1) {
#ifdef _OPENMP
#pragma omp parallel for num_threads(task->threads) schedule(static)
#endif
      for (size_t part = 0; part < split.parts; part++) {
        run_turn(split, job, context, part, from, from + turn);
      }
    } else {
      for (size_t part = 0; part < split.parts; part++) {
        run_turn(split, job, context, part, from, from + turn);
      }
    }
    task_poll(task, size_min(split.rows, split.parts * turn * BLOCK_ROWS) * split.work_a_row);
  }
}
