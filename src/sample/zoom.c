// The constants were tuned on simulated and real data, for the lowest count in a given time. A
// band's reach is its half-width in standard deviations of a margin, and so is about the angle by
// which the direction can turn before other rows change sides.
#include "sample/zoom.h"

#include <string.h>

#include "base/rounding.h"
#include "search/counting.h"
#include "search/edge.h"

// One annealing on a band. Lengths are shares of its reach.
typedef struct {
  double kick, width, narrowest;
  double spread;        // the last lane's kick and width are about 1 + spread times smaller
  double steps, growth; // in three dimensions, and the power of the dimension that they follow
} Stage;

static const Stage APPROACH = {0.36, 0.52, 0.32, 0.8, 5.1, 0.56};
static const Stage WHOLE_BAND = {0.56, 0.48, 0.074, 2.6, 15, 0.28};
static const Stage INNER_BAND = {0.58, 0.45, 0.089, 4.1, 15, 0.28};

// A band's rows, for a count of 1,000 in three dimensions, and how much narrower the next one is.
static const double APPROACH_ROWS = 530, APPROACH_SHRINKAGE = 0.21;
static const double REFINE_ROWS = 680, REFINE_SHRINKAGE = 0.11;

// Shares of the reach. A lane is trusted within the first. A round that moves beyond the second may
// not have reached the bottom, and earns another.
static const double TETHER = 0.81, FAR_MOVE = 0.32;

// Rows a dimension: a band with no more is not narrowed, and the discrete finish looks at these.
enum { FEW_ROWS = 21, EDGE_ROWS = 25, MOST_EARNED_ROUNDS = 3 };

struct Zoom {
  // The band's count, for directions near enough to `centre` that the other rows keep their sides.
  LaneObjective base, *counting;
  float centre[SIEVE_MOST_DIM * LANES], least_cosine;
  double at_centre; // the count there, or NaN before an annealing's first pass
  Annealer annealer;
  Focus *focus;
};

static void tethered_pass(Task *task, LaneObjective *objective, const float *directions,
                          const float *widths, LanePass *result) {
  Zoom *zoom = (Zoom *)objective;
  zoom->counting->pass(task, zoom->counting, directions, widths, result);
  const bool starting = isnan(zoom->at_centre);
  if (starting) zoom->at_centre = result->value[0];
  float cosines[LANES];
  lane_dots(zoom->centre, directions, objective->space.dim, cosines);
  for (size_t lane = starting; lane < LANES; lane++) {
    if (cosines[lane] < zoom->least_cosine) result->value[lane] = INFINITY;
  }
}

Zoom *zoom_new(Task *task, Focus *focus) {
  Zoom *zoom = NEW(task, Zoom, 1, 1);
  zoom->focus = focus;
  zoom->counting = counting_objective(task, &focus->band);
  zoom->base = *zoom->counting;
  zoom->base.pass = tethered_pass;
  zoom->annealer = annealer_new(task, &zoom->base);
  return zoom;
}

size_t zoom_evaluations(const Zoom *zoom) {
  return zoom->base.evaluations;
}

// The first lane starts from `best`, which ends as the best direction with the band's count.
static void anneal_band(Task *task, Zoom *zoom, const Stage *stage, double sine, Candidate *best) {
  const size_t dim = zoom->base.space.dim;
  const double reach = sine * sqrt((double)dim);
  zoom->base.narrowest = reach * stage->narrowest;
  zoom->least_cosine = (float)(cos(fmin(TETHER * reach, 1.2)) - ROUNDING_OF_FLOAT_MARGIN / 4);
  zoom->at_centre = NAN;
  double widths[LANES], room[LANES][SIEVE_MOST_DIM];
  Candidate found[LANES];
  for (size_t lane = 0; lane < LANES; lane++) {
    const double size = 1 / (1 + stage->spread * (double)lane / LANES);
    const double kick = lane == 0 ? 0 : stage->kick * sine * sqrt(size);
    double *start = found[lane].direction = room[lane];
    for (size_t j = 0; j < dim; j++) start[j] = best->direction[j] + kick * rng_bell(&task->rng);
    vector_scale(start, 1 / sqrt(vector_dot(start, start, dim)), dim);
    lane_set(zoom->centre, dim, lane, best->direction);
    lane_set(zoom->annealer.directions, dim, lane, start);
    widths[lane] = stage->width * reach * size;
  }
  const size_t steps = (size_t)lround(stage->steps * pow((double)dim / 3, stage->growth));
  anneal(task, &zoom->annealer, widths, steps, 0, found);
  best->value = INFINITY;
  for (size_t lane = LANES; lane-- > 0;) candidate_keep_lower(best, &found[lane], dim);
}

// Noise gives the bottom of a basin a width that grows with the count.
static double band_scale(const Zoom *zoom, double count) {
  return pow((count + 70) / 1000, 0.65) * pow((double)zoom->base.space.dim / 3, 0.2);
}

void zoom_approach(Task *task, Zoom *zoom, Candidate *start, double work) {
  Focus *focus = zoom->focus;
  const double dim = (double)focus->band.dim, root = sqrt(dim);
  const double rows = APPROACH_ROWS * band_scale(zoom, start->value) * pow(fmax(work, 0.01), 0.25);
  focus->density = 3 * (start->value + rows) * root;
  const double whole = focus_sine(task, focus, start->direction, rows);
  // The more dimensions, the further a pool's best direction is from the bottom.
  double sine = fmax(whole, fmin(0.29 * pow(dim / 3, 1.8) / root, 1.5));
  do {
    const double seen =
        focus_on(task, focus, start->direction, sine, (size_t)(sine > whole ? rows : 2 * rows));
    anneal_band(task, zoom, &APPROACH, sine, start);
    start->value = (start->value + (double)focus->sifted.positive) / seen;
    sine *= APPROACH_SHRINKAGE;
  } while (sine * sqrt(fmin(work, 1)) > whole / 2);
}

// Anneals on ever narrower parts of the band. Returns the count, if no row outside changed sides.
static double narrow_down(Task *task, Zoom *zoom, double sine, Candidate *next) {
  Focus *focus = zoom->focus;
  double outside = (double)focus->sifted.positive;
  for (size_t k = 0; k < 4 && focus->band.n > FEW_ROWS * focus->band.dim; k++) {
    sine *= REFINE_SHRINKAGE;
    outside += focus_narrow(task, focus, next->direction, sine);
    anneal_band(task, zoom, &INNER_BAND, sine, next);
  }
  return next->value + outside;
}

static void offer(Task *task, const Zoom *zoom, Candidate *next, Candidate *best) {
  next->value = focus_count(task, zoom->focus, next->direction);
  candidate_keep_lower(best, next, zoom->base.space.dim);
}

static void walk_edges(Task *task, Zoom *zoom, size_t moves, Candidate *best) {
  Focus *focus = zoom->focus;
  const size_t dim = focus->band.dim;
  double room[SIEVE_MOST_DIM];
  const double sine = focus_sine(task, focus, best->direction, (double)(EDGE_ROWS * dim));
  focus_on(task, focus, best->direction, sine, SIZE_MAX);
  if (focus->band.n <= dim) return;
  Candidate walker = {memcpy(room, best->direction, dim * sizeof(double)),
                      best->value - (double)focus->sifted.positive};
  zoom->base.evaluations += edge_moves(task, &focus->band, moves, 0, &walker);
  offer(task, zoom, &walker, best);
}

// A count of 1 is left alone: it is a row's least, and for any other point the hull test decides.
void zoom_refine(Task *task, Zoom *zoom, Candidate *best, double work) {
  Focus *focus = zoom->focus;
  const size_t dim = focus->band.dim, size = dim * sizeof(double);
  const double care = fmin(fmax(work, 0.01), 1);
  const double rows = REFINE_ROWS * band_scale(zoom, best->value) * sqrt(care);
  double room[2][SIEVE_MOST_DIM];
  Candidate next = {memcpy(room[0], best->direction, size), 0}, from = {room[1], 0};
  best->value = INFINITY;
  for (size_t round = 0, earned = 0; (double)round < 0.6 * work + (double)earned; round++) {
    const double sine = focus_sine(task, focus, next.direction, round % 4 < 2 ? rows : 2 * rows);
    focus_on(task, focus, memcpy(from.direction, next.direction, size), sine, SIZE_MAX);
    anneal_band(task, zoom, &WHOLE_BAND, sine, &next);
    from.value = zoom->at_centre + (double)focus->sifted.positive;
    if (from.value > best->value) {
      // The last band misled: other rows had changed sides.
      memcpy(next.direction, best->direction, size);
      continue;
    }
    candidate_keep_lower(best, &from, dim);
    const double far = cos(fmin(FAR_MOVE * sine * sqrt((double)dim / care), 1));
    earned += earned < MOST_EARNED_ROUNDS && vector_dot(from.direction, next.direction, dim) < far;
    if (narrow_down(task, zoom, sine, &next) <= 1) break;
  }
  offer(task, zoom, &next, best);
  if (work > 2.2 && best->value > 1) walk_edges(task, zoom, (size_t)(5 * (work - 2)), best);
}
