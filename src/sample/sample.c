#include "sample/sample.h"

#include <string.h>

#include "base/rounding.h"
#include "base/sort.h"
#include "model/rows.h"

// A far row is pulled in along its ray, to where any query that is served is lost in its rounding.
static const double FARTHEST = 1e14;
// Beyond this, rounding would leave too many rows in doubt.
static const double MOST_DOUBT = 1e-4;

enum { LOOKS = 255 };

// The row nearest the medians, among a few from all over the data. Unlike the medians themselves,
// it lies in any flat that the data do.
static const double *central_row(Task *task, const Model *model) {
  const size_t n = model->n, stride = n / LOOKS;
  double values[LOOKS], distances[LOOKS] = {0}, *row = NEW(task, double, model->p, 1);
  for (size_t j = 0; j < model->p; j++) {
    const double *column = model->x + j * n;
    for (size_t k = 0; k < LOOKS; k++) values[k] = column[k * stride];
    const double median = vector_select(values, LOOKS, LOOKS / 2);
    for (size_t k = 0; k < LOOKS; k++) values[k] = fabs(column[k * stride] - median);
    const double unit = vector_typical_size(values, LOOKS);
    for (size_t k = 0; unit > 0 && k < LOOKS; k++) distances[k] += pow(values[k] / unit, 2);
  }
  size_t nearest = 0;
  for (size_t k = 1; k < LOOKS; k++) {
    if (distances[k] < distances[nearest]) nearest = k;
  }
  for (size_t j = 0; j < model->p; j++) row[j] = model->x[j * n + nearest * stride];
  return row;
}

double sample_place(const Sample *sample, const double *point, size_t stride, float *placed) {
  const Whitening *whitening = &sample->whitening;
  const size_t dim = sample->dim;
  double scaled[SIEVE_MOST_DIM], white[SIEVE_MOST_DIM], square = 0;
  for (size_t k = 0; k < dim; k++) {
    const size_t column = whitening->columns[k];
    const double center = sample->centred.center != NULL ? sample->centred.center[column] : 0;
    scaled[k] = (point[column * stride] - center) * whitening->scale[k];
    white[k] = 0;
    for (size_t j = 0; j <= k; j++) white[k] += scaled[j] * whitening->basis[k * dim + j];
    square += white[k] * white[k];
  }
  const double length = sqrt(square), shrinkage = length > FARTHEST ? FARTHEST / length : 1;
  for (size_t k = 0; k < dim; k++) placed[k] = isfinite(length) ? (float)(white[k] * shrinkage) : 0;
  return length;
}

// The rounding of the data and of their whitening, as a margin sees it.
static void bound_rounding(Sample *sample) {
  const Whitening *whitening = &sample->whitening;
  const size_t dim = sample->dim;
  double axis[SIEVE_MOST_DIM], condition = 0;
  for (size_t k = 0; k < dim; k++) {
    for (size_t j = 0; j < dim; j++) axis[j] = j == k;
    triangle_solve(whitening->basis, dim, k + 1, axis);
    condition += whitening->stretch[k] * sqrt(vector_dot(axis, axis, dim));
    const double center =
        sample->centred.center ? sample->centred.center[whitening->columns[k]] : 0;
    sample->slack += 4 * fabs(center) * whitening->scale[k] * whitening->stretch[k];
  }
  sample->slack = rounding_of_input(sample->slack) + rounding_of_sum(sample->slack, dim);
  sample->sine =
      (double)(dim + 4) * FLT_EPSILON + 4 * rounding_of_input(condition * (double)(dim + 2));
}

static void shuffle(Task *task, uint32_t *rows, size_t n) {
  for (size_t i = 0; i < n; i++) {
    const size_t other = rng_index(&task->rng, i + 1);
    rows[i] = other < i ? rows[other] : 0;
    rows[other] = (uint32_t)i;
  }
}

// False if some row overflows. `placed` has room for a run.
static bool fill_run(Task *task, Sample *sample, const Model *model, size_t first, float *placed) {
  const size_t dim = sample->dim, count = size_min(RUN_ROWS, sample->n - first);
  uint64_t lengths[RUN_ROWS];
  uint32_t order[RUN_ROWS], rows[RUN_ROWS];
  for (uint32_t k = 0; k < count; k++) {
    rows[order[k] = k] = sample->rows[first + k];
    const double length = sample_place(sample, model->x + rows[k], sample->n, placed + k * dim);
    if (!isfinite(length)) return false;
    lengths[k] = sort_key(fmin(length, FARTHEST));
  }
  sort_keys(task, lengths, order, count);
  for (size_t k = 0, i = first; k < RUN_ROWS && i < sample->padded; k++, i++) {
    float *tile = sample->tiles + i / TILE_ROWS * TILE_ROWS * dim + i % TILE_ROWS;
    for (size_t j = 0; j < dim; j++)
      tile[j * TILE_ROWS] = k < count ? placed[order[k] * dim + j] : NAN;
    if (k >= count) continue;
    sample->rows[i] = rows[order[k]];
    sample->radii[i / WORD_ROWS] = (float)sort_key_value(lengths[k]);
  }
  task_poll(task, 8 * count * dim * dim);
  return true;
}

const Sample *sample_new(Task *task, const Model *model) {
  Sample *sample = NEW(task, Sample, 1, 1);
  *sample =
      (Sample){.centred = rows_as_influences(task, model->x, model->n, model->p), .n = model->n};
  sample->centred.center = model->kind == MODEL_LOCATION ? central_row(task, model) : model->center;
  sample->whitening = whitening_new(task, &sample->centred);
  const size_t dim = sample->dim = sample->whitening.dim;
  if (dim < 3 || dim > SIEVE_MOST_DIM) return NULL;
  bound_rounding(sample);
  // Squares of anything smaller would underflow.
  sample->slack += 1e-15;
  if (!(sample->sine + sample->slack < MOST_DOUBT)) return NULL;
  sample->padded = (sample->n + WORD_ROWS - 1) / WORD_ROWS * WORD_ROWS;
  sample->rows = NEW(task, uint32_t, sample->n, 1);
  sample->tiles = NEW(task, float, sample->padded, dim);
  sample->radii = NEW(task, float, sample->padded / WORD_ROWS, 1);
  shuffle(task, sample->rows, sample->n);
  float *placed = NEW(task, float, RUN_ROWS, dim);
  for (size_t first = 0; first < sample->n; first += RUN_ROWS) {
    if (!fill_run(task, sample, model, first, placed)) return NULL;
  }
  return sample;
}
