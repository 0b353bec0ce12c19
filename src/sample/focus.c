#include "sample/focus.h"

#include <math.h>
#include <string.h>

// A pilot scan expects to find PILOT_ROWS, which tells a band's size within a third.
enum { PILOTS = 5, PILOT_ROWS = 40 };

Focus *focus_new(Task *task, const Sample *sample, const float *origin, const float *signs) {
  Focus *focus = NEW(task, Focus, 1, 1);
  *focus = (Focus){
      .sample = sample,
      .sieve = {.tiles = sample->tiles, .radii = sample->radii, .signs = signs, .dim = sample->dim},
      .sifted.near = NEW(task, uint32_t, sample->padded + PADDING, 1),
      .band = {.kernels = task->kernels, .dim = sample->dim},
      .sine = 2 * sample->sine,
      .density = (double)sample->n};
  double square = 0;
  for (size_t j = 0; origin != NULL && j < sample->dim; j++) {
    focus->sieve.origin[j] = origin[j];
    square += (double)origin[j] * origin[j];
  }
  // A row is no longer than its offset from the origin, plus the origin.
  focus->length = sqrt(square);
  focus->slack = 2 * (sample->slack + 2 * sample->sine * focus->length);
  return focus;
}

// Scans the first `rows`, but stops once `enough` are near. Returns how many it scanned.
static size_t scan(Task *task, Focus *focus, const double *direction, double sine, size_t rows,
                   size_t enough) {
  Sieve *sieve = &focus->sieve;
  double offset = 0;
  for (size_t j = 0; j < sieve->dim; j++) {
    sieve->direction[j] = (float)direction[j];
    offset += direction[j] * sieve->origin[j];
  }
  // A row's margin is at most its length less the offset.
  sieve->least_radius =
      (float)((offset - sine * focus->length - focus->slack) / (1 + sine) * 0.999);
  sieve->offset = (float)offset;
  sieve->sine = (float)sine;
  focus->sifted.count = focus->sifted.positive = 0;
  focus->counted = false;
  size_t first = 0;
  for (; first < rows && focus->sifted.count < enough; first += RUN_ROWS) {
    task->kernels->band_scan(sieve, first, size_min(first + RUN_ROWS, rows), &focus->sifted);
  }
  task_poll(task, first * sieve->dim);
  return size_min(first, focus->sample->n);
}

double focus_count(Task *task, Focus *focus, const double *direction) {
  Sieve *sieve = &focus->sieve;
  bool known = focus->counted;
  for (size_t j = 0; j < sieve->dim; j++) known &= sieve->direction[j] == (float)direction[j];
  if (!known) {
    sieve->slack = (float)focus->slack;
    scan(task, focus, direction, focus->sine, focus->sample->padded, SIZE_MAX);
    // Bands leave out the rows at the origin, which count whatever the direction.
    sieve->slack = 0;
    focus->counted = true;
  }
  return (double)(focus->sifted.positive + focus->sifted.count);
}

double focus_sine(Task *task, Focus *focus, const double *direction, double rows) {
  const double n = (double)focus->sample->n;
  const size_t runs = (size_t)(PILOT_ROWS * n / rows / RUN_ROWS) + 1;
  const size_t pilot = size_min(focus->sample->padded, runs * RUN_ROWS);
  double sine = fmin(rows / focus->density, 1);
  for (size_t k = 0; k < PILOTS; k++) {
    scan(task, focus, direction, sine, pilot, SIZE_MAX);
    const double ratio = (rows * (double)pilot / n + 1) / (double)(focus->sifted.count + 1);
    sine = fmin(sine * pow(fmin(ratio, 5), 0.7), 1);
    if (fabs(ratio - 1) < 0.35) break;
  }
  sine = fmax(sine, focus->sine);
  focus->density = rows / sine;
  return sine;
}

static void use_points(Focus *focus, float *points, size_t count) {
  focus->band.points = points;
  focus->band.n = count;
  memset(points + count * focus->band.dim, 0, PADDING * sizeof(float));
}

double focus_on(Task *task, Focus *focus, const double *direction, double sine, size_t enough) {
  const size_t scanned = scan(task, focus, direction, sine, focus->sample->padded, enough);
  const size_t count = focus->sifted.count;
  if (count + TILE_ROWS > focus->capacity) {
    focus->capacity = 2 * count + TILE_ROWS;
    focus->points = NEW(task, float, focus->capacity, 2 * focus->band.dim);
  }
  task->kernels->band_gather(&focus->sieve, focus->sifted.near, count, focus->points);
  use_points(focus, focus->points, count);
  return (double)scanned / (double)focus->sample->n;
}

double focus_narrow(Task *task, Focus *focus, const double *direction, double sine) {
  const Cloud outer = focus->band;
  const size_t dim = outer.dim;
  float lanes[SIEVE_MOST_DIM * LANES] = {0}, *inner = focus->points + focus->capacity * dim;
  lane_set(lanes, dim, 0, direction);
  size_t kept = 0, positive = 0;
  for (size_t first = 0; first < outer.n; first += BLOCK_ROWS) {
    const size_t rows = size_min(BLOCK_ROWS, outer.n - first);
    float margins[BLOCK_ROWS * LANES];
    uint8_t near[BLOCK_ROWS] = {0};
    size_t found = 0;
    cloud_margins(task, &outer, first, rows, lanes, margins);
    for (size_t i = 0; i < rows; i++) {
      near[found] = (uint8_t)i;
      found += fabsf(margins[i * LANES]) <= (float)sine;
      positive += margins[i * LANES] > (float)sine;
    }
    for (size_t k = 0; k < found; k++, kept++) {
      for (size_t j = 0; j < dim; j++)
        inner[kept * dim + j] = outer.points[(first + near[k]) * dim + j];
    }
  }
  use_points(focus, inner, kept);
  return (double)positive;
}
