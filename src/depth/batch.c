#include "depth/batch.h"

#include "base/cpu.h"

// R cannot be asked about interrupts inside a parallel region, so threads work in slices. They
// take no new job after SLICE seconds, and drop the one in hand after SLICE_LIMIT.
static const double SLICE = 0.06, SLICE_LIMIT = 0.5;

enum { WORK_A_JOB = 1 << 14 };

static Status run_job(const Batch *batch, Task *task, size_t index) {
  task->rng.state = batch->seed;
  task->kernels = batch->kernels;
  return task_run(task, batch->job, index, batch->context);
}

// Runs jobs from *next on for one slice. If one was dropped, returns false with *next at the first.
static bool run_slice(const Batch *batch, int threads, size_t *next) {
  const double start = clock_seconds();
  size_t first_dropped = SIZE_MAX;
  (void)threads;
#ifdef _OPENMP
#pragma omp parallel num_threads(threads) reduction(min : first_dropped)
#endif
  {
    Task task = {.threads = 1, .slice_end = start + SLICE_LIMIT};
    do {
      size_t index;
#ifdef _OPENMP
#pragma omp atomic capture
#endif
      index = (*next)++;
      if (index >= batch->count) break;
      if (run_job(batch, &task, index) != STATUS_OK) first_dropped = index;
    } while (first_dropped == SIZE_MAX && clock_seconds() - start < SLICE);
  }
  if (first_dropped == SIZE_MAX) return true;
  *next = first_dropped;
  return false;
}

Status batch_run(const Batch *batch, Task *main_task) {
  const int threads = cpu_threads(batch->threads);
  size_t next = 0;
  bool side_by_side = batch->side_by_side && threads > 1 && batch->count > 1;
  while (side_by_side && next < batch->count) {
    side_by_side = run_slice(batch, threads, &next);
    batch->check_interrupt();
  }

  // Jobs too long for a slice, or too large to fit side by side, run here in turn, where they can
  // be interrupted and may use the threads themselves.
  main_task->threads = threads;
  main_task->check_interrupt = batch->check_interrupt;
  for (; next < batch->count; next++) {
    const Status status = run_job(batch, main_task, next);
    if (status != STATUS_OK) return status;
    task_poll(main_task, WORK_A_JOB);
  }
  return STATUS_OK;
}
