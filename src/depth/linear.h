// One query's depth over all directions, or those of a linear space.
#ifndef TUKEYFY_DEPTH_LINEAR_H
#define TUKEYFY_DEPTH_LINEAR_H

#include "depth/answer.h"
#include "model/subspace.h"

// The problem's space is the whole one.
Answer whole_depth(Task *task, const Influences *influences, const Problem *problem,
                   const Settings *settings);

// `subspace`, with orthonormal axes, stands in for the problem's space. The direction is in the
// coordinates of those axes.
Answer subspace_depth(Task *task, const Influences *influences, const Subspace *subspace,
                      const Problem *problem, const Settings *settings);

#endif
