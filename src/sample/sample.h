// The rows of a data set, whitened once for all queries and held in single precision. They are in
// random order, so that the first few runs of them are a fair sample too. Within a run they ascend
// in length, since a halfspace far from the centre holds none of the short ones.
#ifndef TUKEYFY_SAMPLE_SAMPLE_H
#define TUKEYFY_SAMPLE_SAMPLE_H

#include "model/model.h"
#include "model/whitening.h"

enum { RUN_ROWS = 8 * WORD_ROWS };

typedef struct {
  Influences centred; // the rows about a central one, or a design's about zero
  Whitening whitening;
  size_t n, dim;
  size_t padded;        // n, filled up to whole words of a scan
  uint32_t *rows;       // n: the row of the data that each is
  float *tiles, *radii; // as in a Sieve
  // A margin may be wrong by `sine` times the length of its row and of the origin, plus `slack`.
  double sine, slack;
} Sample;

// For a run of rows or more. NULL if single precision cannot hold the rows, or their rank is below
// 3 or above SIEVE_MOST_DIM.
const Sample *sample_new(Task *task, const Model *model);

// Stores a point (p) in the sample's coordinates. Returns its length there.
double sample_place(const Sample *sample, const double *point, size_t stride, float *placed);

// Stores the row at place `i`, and returns it.
static inline const float *sample_row(const Sample *sample, size_t i, float *row) {
  const float *tile = sample->tiles + i / TILE_ROWS * TILE_ROWS * sample->dim + i % TILE_ROWS;
  for (size_t j = 0; j < sample->dim; j++) row[j] = tile[j * TILE_ROWS];
  return row;
}

#endif
