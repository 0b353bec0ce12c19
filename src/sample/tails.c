#include "sample/tails.h"

#include <math.h>

// The deepest rows are those deeper than all but DEEP_AMONG_FIRST of FIRST_ROWS from the first run.
enum { CELLS = 128, LOOKS = 64, MOST_TABULATED = 1 << 15, FIRST_ROWS = 256, DEEP_AMONG_FIRST = 6 };

struct Tails {
  const float *pool;
  size_t dim;
  float n, middle[POOL_SIZE], rate[POOL_SIZE];
  float beyond[POOL_SIZE][CELLS + 1]; // the rows beyond the start of each cell
  float *deepest, floor;              // the least counts of the rows above `floor`
  size_t deep_rows;
};

// Where a point falls among the cells of LANES directions. They are narrow in the middle of the
// data, and ever wider outside.
static void find_cells(const Tails *tails, size_t first, const float *point,
                       float *restrict cells) {
  pool_margins(tails->pool, tails->dim, first, point, cells);
  for (size_t k = 0; k < LANES; k++) {
    const float t = (cells[k] - tails->middle[first + k]) * tails->rate[first + k];
    cells[k] = 0.5F * CELLS + (0.5F * CELLS - 0.01F) * (t / (1 + fabsf(t)));
  }
}

// Stops once a count is at most `floor`. Returns the least so far.
static float count_down_to(const Tails *tails, const float *origin, float floor, float *counts) {
  float least = INFINITY, cells[LANES];
  for (size_t first = 0; first < POOL_SIZE && least > floor; first += LANES) {
    find_cells(tails, first, origin, cells);
    for (size_t k = 0; k < LANES; k++) {
      const int cell = (int)cells[k];
      const float *beyond = tails->beyond[first + k] + cell;
      const float above = beyond[0] + (cells[k] - (float)cell) * (beyond[1] - beyond[0]);
      const float below = above < tails->n ? tails->n - above : 0,
                  fewer = above < below ? above : below;
      counts[first + k] = above;
      counts[POOL_SIZE + first + k] = below;
      least = fewer < least ? fewer : least;
    }
  }
  return least;
}

void tails_counts(const Tails *tails, const float *origin, float *counts) {
  count_down_to(tails, origin, -INFINITY, counts);
}

double tails_rows_as_deep(const Tails *tails, double count) {
  if (count <= tails->floor) return tails->n;
  size_t rows = 0;
  for (size_t i = 0; i < tails->deep_rows; i++) rows += tails->deepest[i] >= count;
  return (double)rows;
}

static void set_scales(const Sample *sample, Tails *tails) {
  for (size_t first = 0; first < POOL_SIZE; first += LANES) {
    float point[SIEVE_MOST_DIM], margins[LOOKS][LANES];
    for (size_t i = 0; i < LOOKS; i++)
      pool_margins(tails->pool, tails->dim, first,
                   sample_row(sample, i * (RUN_ROWS / LOOKS), point), margins[i]);
    for (size_t k = 0; k < LANES; k++) {
      double values[LOOKS];
      for (size_t i = 0; i < LOOKS; i++) values[i] = margins[i][k];
      const double middle = vector_select(values, LOOKS, LOOKS / 2);
      for (size_t i = 0; i < LOOKS; i++) values[i] = fabs(values[i] - middle);
      tails->middle[first + k] = (float)middle;
      tails->rate[first + k] =
          (float)(0.5 / fmax(vector_select(values, LOOKS, LOOKS * 3 / 4), 1e-3));
    }
  }
}

static void tabulate(Task *task, const Sample *sample, Tails *tails) {
  const size_t rows = size_min(sample->n, MOST_TABULATED);
  float point[SIEVE_MOST_DIM], cells[POOL_SIZE];
  for (size_t i = 0; i < rows; i++) {
    sample_row(sample, i, point);
    for (size_t first = 0; first < POOL_SIZE; first += LANES)
      find_cells(tails, first, point, cells + first);
    for (size_t k = 0; k < POOL_SIZE; k++) tails->beyond[k][(int)cells[k]]++;
    task_poll(task, POOL_SIZE * (tails->dim + 8));
  }
  for (size_t k = 0; k < POOL_SIZE; k++) {
    float *table = tails->beyond[k];
    for (size_t cell = CELLS; cell-- > 0;)
      table[cell] = table[cell + 1] + table[cell] * (tails->n / (float)rows);
  }
}

static void list_deepest(Task *task, const Sample *sample, Tails *tails) {
  float point[SIEVE_MOST_DIM], counts[POOL_PLACES];
  double first[FIRST_ROWS];
  for (size_t i = 0; i < FIRST_ROWS; i++) {
    first[i] = count_down_to(tails, sample_row(sample, i * (RUN_ROWS / FIRST_ROWS), point),
                             -INFINITY, counts);
  }
  tails->floor = (float)vector_select(first, FIRST_ROWS, FIRST_ROWS - 1 - DEEP_AMONG_FIRST);
  tails->deepest = NEW(task, float, sample->n, 1);
  for (size_t i = 0; i < sample->n; i++) {
    const float least = count_down_to(tails, sample_row(sample, i, point), tails->floor, counts);
    if (least > tails->floor) tails->deepest[tails->deep_rows++] = least;
    task_poll(task, 64 * tails->dim);
  }
}

const Tails *tails_new(Task *task, const Sample *sample, const float *pool) {
  Tails *tails = NEW_ZERO(task, Tails, 1, 1);
  tails->pool = pool;
  tails->dim = sample->dim;
  tails->n = (float)sample->n;
  set_scales(sample, tails);
  tabulate(task, sample, tails);
  list_deepest(task, sample, tails);
  return tails;
}
