#include "deepest/contest.h"

#include <math.h>
#include <string.h>

#include "base/vector.h"
#include "deepest/probe.h"

enum { WARM_LANES = 5, THOROUGH_CHECKS = 4, MOST_FINAL_CHECKS = 6 };

// A position that was tried. Its depth is the lowest bound known.
typedef struct {
  double *position;
  Standing standing;
  size_t cuts_faced;
  Check check;
} Entry;

typedef struct {
  Contest *contest;
  const Referee *referee;
  Probe *probe;
  Entry *entries;
  size_t entered, cuts_made;
  const Entry *at; // where the model stands
  double *result;  // 1 + dim
} Run;

Contest contest_new(Task *task, size_t n, size_t dim, size_t size) {
  return (Contest){.n = n,
                   .dim = dim,
                   .size = size,
                   .directions = NEW(task, double, MOST_CUTS, dim),
                   .counts = NEW(task, double, MOST_CUTS, 1)};
}

void contest_direction(const Contest *contest, size_t cut, double *direction) {
  for (size_t j = 0; j < contest->dim; j++) direction[j] = contest->directions[j * MOST_CUTS + cut];
}

static size_t draw_cut(Task *task, const Contest *contest, size_t draws, double sign) {
  size_t best = rng_index(&task->rng, contest->cuts);
  for (size_t k = 1; k < draws; k++) {
    const size_t other = rng_index(&task->rng, contest->cuts);
    if (sign * contest->counts[other] < sign * contest->counts[best]) best = other;
  }
  return best;
}

// When there is no room, a slack cut gives way.
static void add_cut(Task *task, Run *run, const double *direction) {
  Contest *contest = run->contest;
  const size_t cut = contest->cuts < MOST_CUTS ? contest->cuts++ : draw_cut(task, contest, 16, -1);
  for (size_t j = 0; j < contest->dim; j++) contest->directions[j * MOST_CUTS + cut] = direction[j];
  contest->aim(task, contest, cut, direction);
  run->cuts_made++;
}

static void lower_to(Run *run, Entry *entry, double count) {
  entry->standing.depth = fmin(entry->standing.depth, count);
  entry->cuts_faced = run->cuts_made;
}

static void go_to(Task *task, Run *run, Entry *entry) {
  Contest *contest = run->contest;
  if (run->at != entry) contest->move_to(task, contest, entry->position);
  run->at = entry;
  entry->standing.loss = contest->loss;
  double lowest = (double)contest->n;
  for (size_t k = 0; k < contest->cuts; k++) {
    if (contest->counts[k] < lowest) lowest = contest->counts[k];
  }
  lower_to(run, entry, lowest);
}

static Entry *enter(Task *task, Run *run, const double *position) {
  const size_t size = run->contest->size;
  Entry *entry = &run->entries[run->entered++];
  *entry = (Entry){.position = memcpy(NEW(task, double, size, 1), position, size * sizeof(double)),
                   .standing.depth = INFINITY};
  go_to(task, run, entry);
  return entry;
}

// A short search at the entry, mostly from tight cuts. What it finds is kept if it is nearly the
// worst, and not merely the cut that it started from.
static void probe_entry(Task *task, Run *run, Entry *entry) {
  Contest *contest = run->contest;
  Probe *probe = run->probe;
  go_to(task, run, entry);
  double before[LANES];
  const size_t warm = contest->cuts > 0 ? WARM_LANES : 0;
  for (size_t lane = 0; lane < LANES; lane++) {
    before[lane] = INFINITY;
    if (lane >= warm) continue;
    const size_t cut = draw_cut(task, contest, 1 + (contest->cuts >> lane), 1);
    contest_direction(contest, cut, probe->starts + lane * contest->dim);
    before[lane] = contest->counts[cut];
  }
  const size_t points = contest->influences(contest, probe->points);
  probe_search(task, probe, points, warm);
  for (size_t lane = 0; lane < LANES; lane++) {
    probe->counts[lane] += (double)(contest->n - points);
    lower_to(run, entry, probe->counts[lane]);
  }
  const double worth = entry->standing.depth + sqrt((double)contest->n) * 0.4;
  for (size_t lane = 0; lane < LANES; lane++) {
    const size_t at = lane * contest->dim;
    const bool is_new = probe->counts[lane] < before[lane] ||
                        vector_dot(probe->found + at, probe->starts + at, contest->dim) < 0.98;
    if (is_new && probe->counts[lane] <= worth) add_cut(task, run, probe->found + at);
  }
  go_to(task, run, entry);
}

static void check_entry(Task *task, Run *run, Entry *entry, Check check) {
  go_to(task, run, entry);
  run->referee->worst(run->referee->context, entry->position, check, run->result);
  if (vector_normalise(run->result + 1, run->contest->dim) > 0) add_cut(task, run, run->result + 1);
  lower_to(run, entry, *run->result);
  entry->check = check;
}

// The best entry that has faced every cut. Among equals, the better checked, then the first.
static Entry *leader(Task *task, Run *run) {
  for (;;) {
    Entry *best = run->entries;
    for (Entry *other = best; other < run->entries + run->entered; other++) {
      const bool equal = !standing_beats(best->standing, other->standing);
      if (standing_beats(other->standing, best->standing) ||
          (equal && other->check > best->check)) {
        best = other;
      }
    }
    if (run->contest->level != best->standing.depth) run->at = NULL;
    run->contest->level = best->standing.depth;
    if (best->cuts_faced == run->cuts_made) return best;
    go_to(task, run, best);
  }
}

// Returns the entry proposed, or `from`.
static Entry *play_round(Task *task, Run *run, Entry *from, double blur, double *position) {
  Contest *contest = run->contest;
  Entry *best = leader(task, run);
  if (blur == 0) from = best;
  go_to(task, run, from);
  memcpy(position, from->position, contest->size * sizeof(double));
  if (contest->propose(task, contest, (Request){blur, best->standing}, position)) {
    from = enter(task, run, position);
    if (blur == 0 && !standing_beats(from->standing, best->standing)) from = best;
  }
  probe_entry(task, run, from);
  return from;
}

// A leader is often just the entry whose bad directions were missed, so it faces ever stronger
// searches. The winner has faced the strongest, and so has any start that might beat it.
static const Entry *choose_winner(Task *task, Run *run, size_t rounds) {
  const double size = (double)run->contest->n * (double)run->contest->dim;
  for (size_t k = 0; k < rounds / 7; k++) probe_entry(task, run, leader(task, run));
  for (size_t turn = 0; turn < MOST_FINAL_CHECKS && (double)turn * size < 2e4; turn++) {
    for (size_t k = 0; k < THOROUGH_CHECKS && leader(task, run)->check < CHECK_THOROUGH; k++) {
      check_entry(task, run, leader(task, run), CHECK_THOROUGH);
    }
    Entry *best = leader(task, run);
    if (best->check == CHECK_FINAL) return best;
    check_entry(task, run, best, CHECK_FINAL);
  }
  for (size_t k = run->referee->start_count; k < run->entered; k++) {
    if (run->entries[k].check != CHECK_FINAL) run->entries[k].standing.depth = -1;
  }
  while (leader(task, run)->check != CHECK_FINAL) {
    check_entry(task, run, leader(task, run), CHECK_FINAL);
  }
  return leader(task, run);
}

double contest_run(Task *task, Contest *contest, const Referee *referee, double *position) {
  const double n = (double)contest->n, dim = (double)contest->dim;
  const size_t rounds = (size_t)ceil(fmin(referee->effort * fmin(60 + 32 * dim, 400), 1e5));
  // Few rows leave little to smooth, and much to the single points that the full solver looks at.
  const double smooth_rounds = (double)rounds * fmin(n / dim / 40, 0.88);
  const size_t check_every = (size_t)fmin(3 + n * dim / 1000, 40);
  Run run = {.contest = contest,
             .referee = referee,
             .probe = probe_new(task, contest->n, contest->dim),
             .entries = NEW(task, Entry, referee->start_count + rounds, 1),
             .result = NEW(task, double, 1 + contest->dim, 1)};
  for (size_t k = 0; k < referee->start_count; k++) {
    probe_entry(task, &run, enter(task, &run, referee->starts + k * contest->size));
  }
  Entry *current = leader(task, &run);
  for (size_t round = 0; round < rounds && contest->level < n; round++) {
    Entry *best = leader(task, &run);
    const Check due = (round + 1) % (rounds / 3 + 1) == 0 ? CHECK_THOROUGH
                      : round % check_every == 0          ? CHECK_QUICK
                                                          : CHECK_NONE;
    if (best->check < due) check_entry(task, &run, best, due);
    current = play_round(task, &run, current, fmax(1 - (double)round / smooth_rounds, 0), position);
    referee->report(referee->context, (double)round / (double)rounds);
  }
  const Entry *best = choose_winner(task, &run, rounds);
  memcpy(position, best->position, contest->size * sizeof(double));
  return best->standing.depth;
}
