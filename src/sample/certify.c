#include "sample/certify.h"

#include <string.h>

#include "exact/hull.h"

// The hull is tried on bands of this many rows a dimension, then twice as many, and so on.
enum { HULL_ROWS = 16, HULL_ROUNDS = 6, MOST_PEELED = 2 };

// The rows that the last scan listed.
static Influences listed_rows(Task *task, const Focus *focus, const Influences *influences) {
  const size_t count = focus->sifted.count, p = influences->p;
  double *x = NEW(task, double, count, p + 1), *residual = x + count * p;
  for (size_t k = 0; k < count; k++) {
    const size_t row = focus->sample->rows[focus->sifted.near[k]];
    for (size_t j = 0; j < p; j++) x[j * count + k] = influences->x[j * influences->n + row];
    if (influences->residual != NULL) residual[k] = influences->residual[row];
  }
  Influences listed = *influences;
  listed.n = count;
  listed.x = x;
  if (influences->residual != NULL) listed.residual = residual;
  return listed;
}

size_t sample_offer(Task *task, Focus *focus, const Influences *influences, Witness *witness,
                    const double *direction) {
  const size_t p = influences->p;
  double *lifted = NEW(task, double, p, 1);
  whitening_lift(&focus->sample->whitening, direction, lifted);
  focus_count(task, focus, direction);
  const Influences doubtful = listed_rows(task, focus, influences);
  Witness part = witness_new(task, &doubtful);
  witness_offer(task, &doubtful, &part, lifted);
  part.count += focus->sifted.positive;
  vector_normalise(lifted, p);
  if (memcmp(lifted, part.direction, p * sizeof(double)) != 0) {
    // A nudge clear of the doubtful rows may have crossed others.
    witness_offer(task, influences, witness, lifted);
  } else if (part.count < witness->count) {
    *witness = part;
  }
  return doubtful.n - part.ties;
}

// Gives the band what a proof needs: its rows of the influences, none of which may be zero.
static Cloud provable_band(Task *task, const Focus *focus, const Whitening *whitening) {
  const Sample *sample = focus->sample;
  Cloud band = focus->band;
  band.whitening = whitening;
  band.rows = NEW(task, size_t, band.n, 1);
  for (size_t k = 0; k < band.n; k++) {
    float point[SIEVE_MOST_DIM] = {0}, square = 0;
    sample_row(sample, focus->sifted.near[k], point);
    for (size_t j = 0; j < band.dim; j++)
      square += (point[j] - focus->sieve.origin[j]) * (point[j] - focus->sieve.origin[j]);
    band.rows[k] =
        square > focus->slack * focus->slack ? sample->rows[focus->sifted.near[k]] : SIZE_MAX;
  }
  cloud_compact(&band);
  return band;
}

// A hull of some rows that holds the origin settles the matter. One that does not gives a direction
// to try on all of them.
bool sample_hull_holds(Task *task, Focus *focus, const Influences *influences, Witness *witness,
                       double *direction) {
  Whitening whitening = focus->sample->whitening;
  whitening.influences = influences;
  for (size_t round = 0; round < HULL_ROUNDS && witness->count > witness->ties; round++) {
    focus->sieve.one_sided = true;
    const double rows = (double)(HULL_ROWS * whitening.dim << round);
    focus_on(task, focus, direction, focus_sine(task, focus, direction, rows), SIZE_MAX);
    focus->sieve.one_sided = false;
    const Cloud band = provable_band(task, focus, &whitening);
    // A count of 1 would be proven, so a few rows are worth trying to peel off.
    const size_t beyond_one = witness->count - witness->ties - 1;
    const HullPeel peel =
        hull_peel(task, &band, beyond_one <= MOST_PEELED ? beyond_one : 0, direction);
    if (peel.separated) sample_offer(task, focus, influences, witness, direction);
    if (peel.holds_origin || !peel.separated) return peel.holds_origin;
  }
  return false;
}
