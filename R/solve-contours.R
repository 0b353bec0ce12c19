# Exact depth regions of two-dimensional data.

# The data in coordinates of unit spread around their median, with the rounding they carry.
new_plane <- function(data, control) {
  center <- column_medians(data)
  centred <- shift_columns(data, center)
  units <- 2^round(log2(column_units(centred)))
  list(
    data = data, center = center, units = units, control = control,
    points = bounded(scale_columns(centred, 1 / units)),
    # Lines through close points magnify the rounding of the data.
    slack = 32 * rounding_of_input(max(1 + abs(center) / units))
  )
}

from_plane <- function(plane, vertices) {
  shift_columns(scale_columns(vertices, plane$units), -plane$center)
}

# The vertices, in the plane's coordinates, of the region with a depth of at least `count`: none,
# one, two, or a polygon's in counter-clockwise order.
plane_contour <- function(plane, count) {
  vertices <- .Call(C_depth_contour, plane$points, count, 0, plane$control)
  if (nrow(vertices) == 0L || is_thin(vertices, plane$slack)) {
    vertices <- .Call(C_depth_contour, plane$points, count, plane$slack, plane$control)
    return(if (nrow(vertices) > 0L) as_segment(vertices, plane$slack) else vertices)
  }
  drop_idle_vertices(vertices, plane$slack)
}

as_segment <- function(vertices, slack) {
  ends <- vertices[farthest_pair(vertices), , drop = FALSE]
  if (max(abs(ends[1L, ] - ends[2L, ])) > 4 * slack) ends else rbind(colMeans(ends))
}

farthest_pair <- function(vertices) {
  along <- vertices[, which.max(apply(vertices, 2L, function(column) diff(range(column))))]
  c(which.min(along), which.max(along))
}

is_thin <- function(vertices, slack) {
  ends <- vertices[farthest_pair(vertices), , drop = FALSE]
  normal <- unit_vector(turn_left(ends[2L, ] - ends[1L, ]))
  base <- ends[which.min(row_sizes(ends)), ]
  max(abs(shift_columns(vertices, base) %*% normal)) <= slack
}

turn_left <- function(vector) c(-vector[2L], vector[1L])

cross_product <- function(a, b) a[, 1L] * b[, 2L] - a[, 2L] * b[, 1L]

next_rows <- function(vertices) {
  vertices[seq_len(nrow(vertices)) %% nrow(vertices) + 1L, , drop = FALSE]
}

# Drops repeated vertices, then those that lie on the edge between their neighbours.
drop_idle_vertices <- function(vertices, slack) {
  slack <- slack + rounding_of_derived(row_sizes(vertices))
  apart <- row_sizes(next_rows(vertices) - vertices) > slack
  if (sum(apart) >= 3L) vertices <- vertices[apart, , drop = FALSE]
  edges <- unit_rows(next_rows(vertices) - vertices)
  turns <- abs(cross_product(edges, next_rows(edges))) > rounding_of_derived(16) |
    rowSums(edges * next_rows(edges)) < 0
  if (sum(turns) >= 3L) next_rows(vertices)[turns, , drop = FALSE] else vertices
}

centroid <- function(vertices) {
  middle <- colMeans(vertices)
  if (nrow(vertices) < 3L) {
    return(middle)
  }
  corners <- shift_columns(vertices, middle)
  size <- max(abs(corners))
  areas <- cross_product(corners / size, next_rows(corners) / size)
  if (sum(areas) > 0) {
    middle + colSums(areas * (corners + next_rows(corners))) / (3 * sum(areas))
  } else {
    middle
  }
}

# list(point, count): the centroid of the deepest region, and its depth in observations.
planar_median <- function(data, control) {
  control$method <- "auto"
  plane <- new_plane(data, control)
  problem <- new_problem(new_model("location", data), phi_indicator(), TRUE, NULL, 1L, control)
  scored <- function(point) {
    answer <- solve_problem(problem, matrix(point), control)
    list(point = point, count = answer$count, direction = answer$direction)
  }
  middle_of <- function(count) {
    region <- if (count <= nrow(data)) plane_contour(plane, count)
    if (NROW(region) == 0L) {
      return(list(count = 0))
    }
    point <- as.vector(from_plane(plane, rbind(centroid(region))))
    scored(if (nrow(region) < 3L) settle_on_lines(plane, point) else point)
  }
  # The centroid of a region is much deeper than its edge, so few regions are needed.
  best <- scored(plane$center)
  if (nrow(data) > 2000L) best <- deepen_by_cuts(plane, best, scored)
  repeat {
    deeper <- middle_of(best$count + 1)
    if (deeper$count <= best$count) break
    best <- deeper
  }
  middle <- middle_of(max(best$count, 1))
  (if (middle$count >= best$count) middle else best)[c("point", "count")]
}

# Deeper points lie behind the halfplane that gives a point its depth. So cutting a box through its
# centroid, again and again, closes in on the deepest region, far more cheaply than by regions.
deepen_by_cuts <- function(plane, best, scored) {
  box <- 4 * cbind(c(1, -1, -1, 1), c(1, 1, -1, -1))
  last <- best
  while (nrow(box) >= 3L && !is_thin(box, max(plane$slack, 0.25 / nrow(plane$data)))) {
    normal <- unit_vector(as.vector(last$direction) * plane$units)
    gaps <- as.vector(shift_columns(box, (last$point - plane$center) / plane$units) %*% normal)
    if (!isTRUE(min(gaps) < 0 && max(gaps) > 0)) break
    box <- keep_behind(box, gaps)
    point <- as.vector(from_plane(plane, rbind(centroid(box))))
    if (!all(is.finite(point))) break
    last <- scored(point)
    if (last$count > best$count) best <- last
  }
  best
}

# The part of a convex polygon where a linear function, given at the vertices, is not positive.
keep_behind <- function(vertices, gaps) {
  ahead <- c(gaps[-1L], gaps[1L])
  crossings <- vertices + gaps / (gaps - ahead) * (next_rows(vertices) - vertices)
  kept <- rbind(gaps <= 0, gaps * ahead < 0)
  in_turn <- rbind(seq_along(gaps), length(gaps) + seq_along(gaps))
  rbind(vertices, crossings)[in_turn[kept], , drop = FALSE]
}

# A region with no inside lies on lines through observations, and only keeps its depth if it does so
# to the last digits. This moves a point onto the observation, or the lines, that it nearly meets.
settle_on_lines <- function(plane, point) {
  offsets <- scale_columns(shift_columns(plane$data, point), 1 / plane$units)
  sizes <- row_sizes(offsets)
  reach <- 16 * (plane$slack + rounding_of_derived(1))
  if (min(sizes) <= reach) {
    return(unname(plane$data[which.min(sizes), ]))
  }
  # Folded onto a half circle, the two ends of such a line are neighbours.
  tilt <- c(cos(1), sin(1))
  side <- sign(offsets %*% tilt)
  order <- order(offsets %*% turn_left(tilt) / offsets %*% tilt)
  opposite <- which(diff(side[order]) != 0)
  from <- offsets[order[opposite], , drop = FALSE]
  along <- unit_rows(offsets[order[opposite + 1L], , drop = FALSE] - from)
  distances <- cross_product(along, from)
  near <- which(abs(distances) <= reach)
  normals <- cbind(-along[near, 2L], along[near, 1L])
  shift <- solve(crossprod(normals) + diag(1e-9, 2L), crossprod(normals, distances[near]))
  point <- point + as.vector(shift) * plane$units
  # A line along an axis has one exact coordinate, which at 0 allows no rounding at all.
  for (j in 1:2) {
    parallel <- near[along[near, j] == 0]
    if (length(parallel) > 0L) point[j] <- plane$data[order[opposite[parallel[1L]]], j]
  }
  point
}
