// The constants were tuned on simulated and real data, for the lowest count in a given time. Widths
// are in standard deviations of a margin, and kicks are lengths on the unit sphere.
#include "search/search.h"

#include <math.h>
#include <string.h>

#include "base/vector.h"
#include "search/axes.h"
#include "search/edge.h"
#include "search/flip.h"

static const double FIRST_WIDTH = 2.5, FRESH_WIDTH = 1.4, HOP_WIDTH = 0.65, AXIS_WIDTH = 0.5,
                    SCOUT_WIDTH = 0.15;
static const double FRESH_KICK = 4, HOP_KICK = 0.35, AXIS_KICK = 0.15;

// Directions with a larger cosine than this share a basin.
static const double SAME_BASIN = 0.99;

enum { FIRST_STEPS = 24, SCOUT_STEPS = 16, WALKED_BASINS = 3 };

static Candidate candidate_new(Task *task, size_t dim) {
  return (Candidate){.direction = NEW_ZERO(task, double, dim, 1), .count = SIZE_MAX};
}

// Keeps the best direction of each basin, for as many basins as there are lanes, in order of count.
// Taking equal counts too lets the search drift across a plateau.
static void keep(Search *search, const Candidate *offered) {
  const size_t dim = search->annealer.cloud->dim;
  Candidate *kept = search->kept;
  size_t slot = 0;
  while (slot < LANES - 1 && vector_dot(kept[slot].direction, offered->direction, dim) < SAME_BASIN)
    slot++;
  if (offered->count > kept[slot].count) return;
  const Candidate taken = {memcpy(kept[slot].direction, offered->direction, dim * sizeof(double)),
                           offered->count};
  for (; slot > 0 && taken.count < kept[slot - 1].count; slot--) kept[slot] = kept[slot - 1];
  kept[slot] = taken;
}

// The best direction of the basin of this rank, or of the best basin if there are fewer.
static const Candidate *basin(const Search *search, size_t rank) {
  return &search->kept[search->kept[rank].count == SIZE_MAX ? 0 : rank];
}

// Starts a lane at `direction` plus noise of about the length `kick`.
static void start_lane(Task *task, Search *search, size_t lane, const double *direction,
                       double kick) {
  const size_t dim = search->annealer.cloud->dim;
  double *start = search->found[lane].direction;
  const double spread = kick / sqrt((double)dim);
  for (size_t j = 0; j < dim; j++) start[j] = direction[j] + spread * rng_bell(&task->rng);
  if (vector_normalise(start, dim) == 0) start[0] = 1;
  lane_set(search->annealer.directions, dim, lane, start);
}

static void anneal_lanes(Task *task, Search *search, const double *widths, double steps,
                         size_t lower) {
  anneal(task, &search->annealer, widths, (size_t)ceil(steps), lower, search->found);
  for (size_t lane = 0; lane < LANES; lane++) keep(search, &search->found[lane]);
}

static void point_away_from_mean(Task *task, Annealer *annealer, double *direction) {
  // A new band has no sharpness, so every point has the same slope and the gradient is their sum.
  annealer_evaluate(task, annealer);
  for (size_t j = 0; j < annealer->cloud->dim; j++) {
    direction[j] = -annealer->sums->gradient[j * LANES];
  }
  vector_normalise(direction, annealer->cloud->dim);
}

Search search_start(Task *task, const Cloud *cloud, double effort) {
  Search search = {.annealer = annealer_new(task, cloud), .effort = effort};
  double *away = NEW(task, double, cloud->dim, 1);
  point_away_from_mean(task, &search.annealer, away);
  double widths[LANES];
  for (size_t lane = 0; lane < LANES; lane++) {
    search.found[lane] = candidate_new(task, cloud->dim);
    search.kept[lane] = candidate_new(task, cloud->dim);
    const double share = (double)lane / (LANES - 1);
    start_lane(task, &search, lane, away, share);
    widths[lane] = FIRST_WIDTH + share * (FRESH_WIDTH - FIRST_WIDTH);
  }
  anneal_lanes(task, &search, widths, FIRST_STEPS, 0);
  return search;
}

static void hop(Task *task, Search *search, double steps, size_t lower) {
  // The basin that each lane hops from. The remaining lanes start afresh.
  static const size_t ranks[] = {0, 0, 0, 1, 2, 3};
  double widths[LANES];
  for (size_t lane = 0; lane < LANES; lane++) {
    // Between a full hop and one a quarter as wide.
    const double size = exp2(-2 * rng_uniform(&task->rng));
    const bool fresh = lane >= sizeof ranks / sizeof ranks[0];
    const Candidate *from = basin(search, fresh ? 0 : ranks[lane]);
    start_lane(task, search, lane, from->direction, fresh ? FRESH_KICK : HOP_KICK * sqrt(size));
    widths[lane] = (fresh ? FRESH_WIDTH : HOP_WIDTH) * size;
  }
  anneal_lanes(task, search, widths, steps, lower);
}

// Counts, dummies and rounded values lie in layers. The best halfspace then often hugs a layer, in
// a funnel too narrow for a wide band to see. So this hop starts from the most promising axes.
static void hop_from_axes(Task *task, Search *search, double steps, size_t lower) {
  const Cloud *cloud = search->annealer.cloud;
  double *axes = NEW(task, double, cloud->dim, LANES), widths[LANES];
  const size_t count = promising_axes(task, cloud, 2 * search->kept->count, LANES / 2, axes);
  if (count == 0) return;
  for (size_t lane = 0; lane < LANES; lane++) {
    const double size = exp2(-3.0 * (double)lane / LANES);
    start_lane(task, search, lane, axes + lane % count * cloud->dim, AXIS_KICK * size);
    widths[lane] = AXIS_WIDTH * size;
  }
  anneal_lanes(task, search, widths, steps, lower);
}

// A wide band leads every start into the same few broad basins. To find narrow ones, a scouting run
// lands far from the known directions and descends with a narrow band.
static void scout(Task *task, Search *search, size_t lower) {
  double widths[LANES];
  for (size_t lane = 0; lane < LANES; lane++) {
    const double kick = FRESH_KICK * exp2(-3.5 * rng_uniform(&task->rng));
    start_lane(task, search, lane, basin(search, lane / 2)->direction, kick);
    widths[lane] = SCOUT_WIDTH * exp2(-2 * rng_uniform(&task->rng));
  }
  anneal_lanes(task, search, widths, SCOUT_STEPS, lower);
}

static void walk_edges(Task *task, Search *search, size_t rank, size_t moves, size_t lower) {
  const Cloud *cloud = search->annealer.cloud;
  Candidate walker = {search->found->direction, basin(search, rank)->count};
  memcpy(walker.direction, basin(search, rank)->direction, cloud->dim * sizeof(double));
  search->annealer.evaluations += edge_moves(task, cloud, moves, lower, &walker);
  keep(search, &walker);
}

typedef struct {
  double steps; // in a hop
  size_t hops, scouts, moves, flips;
} Plan;

// Low dimensions have many separate basins and thin cells, and want many short runs and discrete
// moves. High ones want a few slow annealings.
static Plan plan_for(const Search *search) {
  const Cloud *cloud = search->annealer.cloud;
  const double dim = (double)cloud->dim, size = (double)cloud->n * dim;
  // A shallow query has few points near its boundary to trade. On a tiny problem work is nearly
  // free, and on a huge one it gains little in proportion.
  const double shallow = fmin(1, (double)search->kept->count / (double)cloud->n / 0.16);
  const double work =
      search->effort * pow(shallow * fmax(1, 1e3 / size) * fmin(1, 1e6 / size), 0.6);
  // Narrow basins and thin cells are worth a few points, which matter less the more there are.
  const double detail = work * fmin(1, 1e3 / (double)cloud->n);
  // Single points can be flipped with some hope only where there are few to try.
  const double few = fmin(1, 40 / (double)search->kept->count);
  const double height = fmin(dim, 60) / 20;
  const double hops = 4 / pow(height, 0.8) * pow(work, 0.75);
  return (Plan){.steps = 90 * pow(height, 0.4) * pow(work, 0.25),
                .hops = size_max((size_t)lround(hops), hops > 0.2),
                .scouts = (size_t)lround(120 * fmin(1, pow(5.5 / dim, 5)) * detail),
                .moves = (size_t)lround(40 * pow(5 / dim, 2) * detail),
                .flips = (size_t)lround(75 * fmin(1, pow(9 / dim, 3)) * few * detail)};
}

void search_finish(Task *task, Search *search, size_t lower) {
  const Plan plan = plan_for(search);
  const Candidate *best = search->kept;
  if (plan.hops > 0 && best->count > lower) hop_from_axes(task, search, plan.steps / 2, lower);
  for (size_t k = 0; k < plan.hops && best->count > lower; k++) {
    for (size_t j = k; j < plan.scouts && best->count > lower; j += plan.hops)
      scout(task, search, lower);
    hop(task, search, plan.steps, lower);
  }
  for (size_t rank = 0; rank < WALKED_BASINS && best->count > lower; rank++) {
    walk_edges(task, search, rank, plan.moves / (rank + 1), lower);
  }
  flip_points(task, search->annealer.cloud, plan.flips, lower, search->kept);
}
