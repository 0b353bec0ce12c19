// Jobs that are left by a long jump, on OpenMP's threads.
#include <stdint.h>

#include "checks.h"
#include "depth/batch.h"

enum { THREADS = 3, ROUNDS = 10, JOBS = 5 };

static void doomed_job(Task *task, size_t round, void *context) {
  (void)context;
  if (round % 2 == 0) search_endlessly(task);
  (void)NEW(task, double, 100, 1);
  (void)NEW(task, double, SIZE_MAX / 2, 3);
}

void check_abandoning(Task *task) {
  size_t abandoned = 0;
#pragma omp parallel num_threads(THREADS) reduction(+ : abandoned)
  {
    Task own = {.kernels = task->kernels, .threads = 1, .slice_end = clock_seconds() + 0.02};
    for (size_t round = 0; round < ROUNDS; round++) {
      const Status expected = round % 2 == 0 ? STATUS_SLICE_OVER : STATUS_OUT_OF_MEMORY;
      abandoned += task_run(&own, doomed_job, round, NULL) == expected && own.blocks == NULL;
    }
  }
  expect_count("abandoned jobs", abandoned, (size_t)THREADS * ROUNDS);
}

// Ends only on the main task, which is the one that can be interrupted.
static void slow_job(Task *task, size_t index, void *finishes) {
  if (task->check_interrupt == NULL) search_endlessly(task);
  ((size_t *)finishes)[index]++;
}

void check_batch(Task *task) {
  size_t finishes[JOBS] = {0};
  const Batch batch = {.job = slow_job,
                       .context = finishes,
                       .count = JOBS,
                       .side_by_side = true,
                       .threads = THREADS,
                       .kernels = task->kernels,
                       .check_interrupt = task->check_interrupt};
  Task main_task = {0};
  expect_count("status", batch_run(&batch, &main_task), STATUS_OK);
  for (size_t k = 0; k < JOBS; k++) expect_count("finishes", finishes[k], 1);
}
