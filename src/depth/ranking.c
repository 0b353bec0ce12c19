#include "depth/ranking.h"

#include <string.h>

#include "exact/exact.h"
#include "sample/certify.h"
#include "sample/sides.h"
#include "sample/tails.h"
#include "sample/zoom.h"

// With fewer rows, a band is most of the sample.
enum { FEWEST_POINTS = 600, FEWEST_RESIDUALS = 4000 };

// A query this far out, or with this many rows in doubt, is more than single precision can place.
static const double FARTHEST_QUERY = 1e6;
enum { MOST_DOUBTFUL = 32 };

enum { NEARLY_PROVEN = 3 };

struct Ranking {
  const Model *model;
  const Sample *sample;
  const float *pool;
  const Tails *tails;    // for a location
  const uint64_t *sides; // for any other model
};

static bool is_exact_by_default(size_t n, size_t dim) {
  return exact_is_cheap(&(Cloud){.n = n, .dim = dim});
}

const Ranking *ranking_new(Task *task, const Model *model) {
  const bool location = model->kind == MODEL_LOCATION;
  if (model->m > 1 || model->p < 3 || model->p > SIEVE_MOST_DIM) return NULL;
  if (model->n < (location ? FEWEST_POINTS : FEWEST_RESIDUALS) ||
      is_exact_by_default(model->n, model->p))
    return NULL;
  const Sample *sample = sample_new(task, model);
  if (sample == NULL || is_exact_by_default(model->n, sample->dim)) return NULL;
  Ranking *ranking = NEW(task, Ranking, 1, 1);
  *ranking = (Ranking){.model = model, .sample = sample, .pool = pool_new(task, sample)};
  if (location) {
    ranking->tails = tails_new(task, sample, ranking->pool);
  } else {
    ranking->sides = sides_new(task, sample, ranking->pool);
  }
  return ranking;
}

// These two set a query up, and store its counts along the pool.
static Focus *focus_on_point(Task *task, const Ranking *ranking, const double *point,
                             float *counts) {
  float origin[SIEVE_MOST_DIM];
  if (!(sample_place(ranking->sample, point, 1, origin) < FARTHEST_QUERY)) return NULL;
  tails_counts(ranking->tails, origin, counts);
  return focus_new(task, ranking->sample, origin, NULL);
}

static Focus *focus_on_residuals(Task *task, const Ranking *ranking, const double *residuals,
                                 float *counts) {
  const Sample *sample = ranking->sample;
  float *signs = NEW(task, float, sample->padded, 1);
  for (size_t i = 0; i < sample->padded; i++)
    signs[i] = i < sample->n ? (float)residuals[sample->rows[i]] : 0;
  sides_counts(task, sample, ranking->sides, signs, counts);
  return focus_new(task, sample, NULL, signs);
}

// A deep query has many basins of about one height, and needs more work. Few rows are that deep, so
// a ranking can afford it, as it can if the sample is small. Infinite for the very deepest queries,
// which get the full search.
static double work_for(const Ranking *ranking, double count, double effort) {
  const double n = (double)ranking->sample->n;
  if (ranking->tails == NULL) {
    // A least squares fit falls short of n / 2 by about half of this unit.
    const double shortfall = (n / 2 - count) / sqrt(n * (double)ranking->sample->dim);
    return shortfall < 0.75 * effort ? INFINITY : effort * (2 + 10 / (1 + shortfall));
  }
  const double rivals = tails_rows_as_deep(ranking->tails, count), small = fmax(1, 1e4 / n);
  if (rivals <= fmax(effort * effort, 0.5) * small) return INFINITY;
  // Thin cells are worth seeking in few dimensions, and matter little in a huge sample.
  const double power = n < 1e4 ? 1.4 * fmin(1, 5 / (double)ranking->sample->dim) : 0.7;
  return effort * pow(1e4 / n, power) * (1 + 0.006 * n / rivals);
}

// Approaches from the pool's best starts in turn. Stores the two lowest ends.
static void approach_basins(Task *task, const Ranking *ranking, Focus *focus, Zoom *zoom,
                            float *counts, double work, Candidate *best, Candidate *second) {
  const size_t dim = ranking->sample->dim;
  const double highest = 1.23 * best->value + 7.5 * work;
  double room[SIEVE_MOST_DIM];
  zoom_approach(task, zoom, best, work);
  Candidate other = {memcpy(room, best->direction, dim * sizeof(double)), 0};
  for (size_t k = 1; (double)k < 1.7 * work && best->value > 1; k++) {
    pool_spend_near(ranking->pool, dim, other.direction, counts);
    other.value = pool_take_least(ranking->pool, dim, counts, other.direction);
    if (other.value > highest) break;
    if (k == 1) best->value = focus_count(task, focus, best->direction);
    zoom_approach(task, zoom, &other, work);
    other.value = focus_count(task, focus, other.direction);
    candidate_keep_lower(second, other.value <= best->value ? best : &other, dim);
    candidate_keep_lower(best, &other, dim);
  }
}

// `best` starts as the pool's. Returns the directions evaluated.
static size_t search_basins(Task *task, const Ranking *ranking, Focus *focus, float *counts,
                            double work, Candidate *best) {
  const size_t dim = ranking->sample->dim;
  Zoom *zoom = zoom_new(task, focus);
  double room[2][SIEVE_MOST_DIM];
  Candidate start = {memcpy(room[0], best->direction, dim * sizeof(double)), best->value};
  Candidate second = {room[1], INFINITY};
  approach_basins(task, ranking, focus, zoom, counts, work, best, &second);
  const double approached = best->value;
  zoom_refine(task, zoom, best, work);
  // A close second may yet win. And a wide band is blind to the funnel beside a layer of ties,
  // which shows as a start that was nearly as good as the end.
  const double noise = cbrt(best->value) * sqrt(work);
  Candidate *rivals[] = {second.value < approached + noise / 2 ? &second : NULL,
                         start.value < best->value + noise / 3 ? &start : NULL};
  for (size_t k = 0; k < 2 && best->value > 1; k++) {
    if (rivals[k] == NULL) continue;
    zoom_refine(task, zoom, rivals[k], work / 2);
    candidate_keep_lower(best, rivals[k], dim);
  }
  return zoom_evaluations(zoom);
}

bool ranking_depth(Task *task, const Ranking *ranking, const double *query, double effort,
                   TukeyDepth *depth) {
  const Sample *sample = ranking->sample;
  const Influences influences = model_influences_for_counting(task, ranking->model, query);
  float counts[POOL_PLACES];
  Focus *focus = ranking->tails != NULL
                     ? focus_on_point(task, ranking, query, counts)
                     : focus_on_residuals(task, ranking, influences.residual, counts);
  if (focus == NULL) return false;
  double direction[SIEVE_MOST_DIM];
  Candidate best = {direction, pool_take_least(ranking->pool, sample->dim, counts, direction)};
  const double work = work_for(ranking, best.value, effort);
  if (!(work > 0 && isfinite(work))) return false;
  const size_t evaluations = search_basins(task, ranking, focus, counts, work, &best);

  Witness witness = witness_new(task, &influences);
  if (sample_offer(task, focus, &influences, &witness, direction) > MOST_DOUBTFUL) return false;
  // Only a row shows that a point lies in the flat of the data. Rows at the origin may also leave
  // so few others that the depth is exact by default.
  const bool may_leave_flat =
      ranking->tails != NULL && sample->dim < influences.p && witness.ties == 0;
  if (may_leave_flat || is_exact_by_default(sample->n - witness.ties, sample->dim)) return false;
  const bool shallow = witness.count - witness.ties <= sample->dim;
  const bool inside = shallow && sample_hull_holds(task, focus, &influences, &witness, direction);
  if (shallow && !inside && witness.count > witness.ties) return false;
  // Close to a count that could be proven, the full search is quick, and worth it if work is cheap.
  const size_t beyond_ties = witness.count - witness.ties;
  if (work >= 3 && beyond_ties > 1 && beyond_ties <= NEARLY_PROVEN) return false;
  *depth = (TukeyDepth){.witness = witness,
                        .lower = size_min(witness.ties + inside, witness.count),
                        .method = METHOD_SEARCH,
                        .evaluations = evaluations};
  return true;
}
