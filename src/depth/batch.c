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

void batch_spread(Task *task, Job job, void *context, size_t count, bool side_by_side,
                  Report report) {
  const Batch batch = {.job = job,
                       .context = context,
                       .count = count,
                       .seed = task->rng.state,
                       .kernels = task->kernels};
  size_t next = 0;
  side_by_side = side_by_side && task->threads > 1 && count > 1;
  while (side_by_side && next < count) {
    side_by_side = run_slice(&batch, task->threads, &next);
    task->check_interrupt();
    if (report != NULL && next < count) report(context, (double)next / (double)count);
  }

  // Jobs too long for a slice, or too large to fit side by side, run here in turn, where they can
  // be interrupted and may use the threads themselves.
  const TaskBlock *mark = task_mark(task);
  for (double reported = clock_seconds(); next < count; next++) {
    if (report != NULL && clock_seconds() > reported + SLICE) {
      report(context, (double)next / (double)count);
      reported = clock_seconds();
    }
    task->rng.state = batch.seed;
    job(task, next, context);
    task_release(task, mark);
    task_poll(task, WORK_A_JOB);
  }
  task->rng.state = batch.seed;
}

static void spread_job(Task *task, size_t index, void *context) {
  (void)index;
  const Batch *batch = context;
  batch_spread(task, batch->job, batch->context, batch->count, batch->side_by_side, NULL);
}

Status batch_run(const Batch *batch, Task *main_task) {
  Batch inner = *batch, outer = *batch;
  outer.job = spread_job;
  outer.context = &inner;
  main_task->threads = cpu_threads(batch->threads);
  main_task->check_interrupt = batch->check_interrupt;
  return run_job(&outer, main_task, 0);
}
