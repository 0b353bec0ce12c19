// The search for one query of a large sample. Only rows near the boundary can change sides, so it
// anneals on a band of those, and chooses a narrower band as the direction settles.
#ifndef TUKEYFY_SAMPLE_ZOOM_H
#define TUKEYFY_SAMPLE_ZOOM_H

#include "sample/focus.h"
#include "search/lanes.h"

typedef struct Zoom Zoom;

Zoom *zoom_new(Task *task, Focus *focus);

// Moves a start, whose value is a rough count, towards the bottom of its broad basin. Wide bands
// are thinned, so the value stays rough.
void zoom_approach(Task *task, Zoom *zoom, Candidate *start, double work);

// Goes on from there with whole bands. The value becomes a count in single precision.
void zoom_refine(Task *task, Zoom *zoom, Candidate *best, double work);

size_t zoom_evaluations(const Zoom *zoom);

#endif
