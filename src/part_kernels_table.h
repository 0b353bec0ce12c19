// Gathers the kernels for the instruction set that the including file chose. See part_simd.h.
#ifndef TUKEYFY_PART_KERNELS_TABLE_H
#define TUKEYFY_PART_KERNELS_TABLE_H

#include "part_kernels_arcs.h"
#include "part_kernels_block.h"
#include "part_kernels_counts.h"
#include "part_kernels_lanes.h"
#include "part_kernels_phi.h"
#include "part_kernels_rows.h"

const Kernels KERNEL_TABLE = {
    .differences = differences,
    .margins_add = margins_add,
    .margins_signs = margins_signs,
    .lane_margins = lane_margins,
    .lane_sums = lane_sums,
    .block_transform = block_transform,
    .block_gram = block_gram,
    .block_scale = block_scale,
    .block_normalise = block_normalise,
    .rows_times = rows_times,
    .rows_cross = rows_cross,
    .phi_apply = phi_apply,
    .arc_ends = arc_ends,
    .arc_buckets = arc_buckets,
};

#endif
