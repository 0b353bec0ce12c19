// The cell that a sweep of all rows would choose for one query, from only the rows near it.
//
// Single precision rules out the directions where clearly more rows count than in the best cell so
// far. What remains is swept with the very arcs of exact/plane.h, so ties are judged alike.
#ifndef TUKEYFY_EXACT_NARROW_H
#define TUKEYFY_EXACT_NARROW_H

#include "exact/grid.h"
#include "model/witness.h"

typedef struct {
  Task *task;
  const Grid *grid;
  const Influences *influences;
  Spot spot;
  double balance;
  size_t work_left; // in rows read; 0 once a sweep of all rows would be quicker
  size_t fewest;    // without the rows that are zero
  size_t ties;
  // Of the cells with that count: the first angle at which one opens, and the first two at which
  // one closes, as a cell may lie across the angle 0.
  uint64_t opening, closings[2];
} Narrowing;

Narrowing narrowing_new(Task *task, const Grid *grid, const Influences *influences, Spot spot);

// Looks for cells with at most `fewest` rows among some slopes of a fan.
void narrowing_search(Narrowing *narrowing, size_t fan, Slopes slopes);

// Once every direction is searched or ruled out. False if the query needs a sweep of all rows.
bool narrowing_finish(const Narrowing *narrowing, Witness *witness);

#endif
