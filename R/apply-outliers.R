#' Outliers by bag distance
#'
#' The bag is the depth region that holds half the observations. An observation's bag distance is
#' its distance from the Tukey median over that of the bag's boundary in the same direction. Unlike
#' depth it keeps growing outside the data, and unlike the Mahalanobis distance it follows skewness.
#'
#' In two dimensions the distances are those of [bag_plot()]. Above that they are lower bounds,
#' which are sharpened for every observation that comes near the cutoff.
#'
#' In many dimensions most observations are vertices of the convex hull, and all equally shallow.
#' Depth then cannot tell outliers from the rest, and the function stops with an error of class
#' `tukeyfy_error_uninformative`.
#'
#' @param cutoff The distance beyond which an observation is an outlier. The default flags one in
#'   512 of a large Gaussian sample, which in two dimensions makes it 3, the fence of the bagplot.
#' @inheritParams halfspace_depth
#' @return A data frame with one row an observation, and the columns `depth`, `distance` and
#'   `outlier`. Its attributes `center` and `cutoff` hold the median and the cutoff. After `na.rm`,
#'   the row names are the names or numbers of the rows in `data`.
#' @examples
#' flags <- depth_outliers(state.x77[, c("Population", "Income", "Area")])
#' flags[flags$outlier, ]
#' @export
depth_outliers <- function(data, ..., cutoff = NULL, na.rm = FALSE, control = depth_control()) {
  check_dots_empty(...)
  if (missing(data)) stop_absent("data")
  data <- as_data_matrix(data, "data", na.rm)
  if (!is.null(cutoff)) cutoff <- check_number(cutoff, "cutoff")
  control <- check_control(control)
  if (ncol(data) <= 2L) control$method <- "auto"
  depth <- halfspace_depth(data, control = control)
  counts <- round(as.double(depth) * nrow(data))
  check_informative(data, counts)
  if (is.null(cutoff)) {
    rank <- max(length(flat_of(data, control)$columns), 1L)
    cutoff <- sqrt(stats::qchisq(1 / 512, rank, lower.tail = FALSE) / stats::qchisq(0.5, rank))
  }
  bag <- if (ncol(data) == 2L) {
    planar_bag(data, counts, control)
  } else {
    bag_by_cuts(data, counts, depth_direction(depth), cutoff, control)
  }
  flags <- data.frame(
    depth = as.double(depth), distance = unname(bag$distance),
    outlier = unname(bag$distance > cutoff),
    row.names = unique_names(depth)
  )
  structure(flags, center = bag$center, cutoff = cutoff, version = format_version)
}

check_informative <- function(data, counts) {
  vertices <- sum(counts == 1)
  if (vertices > nrow(data) / 2) {
    stop_tukeyfy(
      "uninformative", vertices, " of the ", nrow(data),
      " rows of `data` are vertices of its convex ",
      "hull, so depth cannot tell outliers from the rest. Use fewer columns, or more rows."
    )
  }
}

# Every direction bounds the bag by a halfspace, and so bounds each distance from below. A point
# just inside the boundary as known either is deep enough, or yields a direction that cuts it off.
bag_by_cuts <- function(data, counts, directions, cutoff, control) {
  center <- stats::coef(tukey_median(data, control = control))
  centred <- shift_columns(data, center)
  level <- bag_level(counts)
  distance <- double(nrow(data))
  directions <- directions[utils::head(order(abs(counts - level)), 1000L), , drop = FALSE]
  directions <- rbind(directions, -directions)
  open <- rep(TRUE, nrow(data))
  for (round in seq_len(12L)) {
    for (k in seq_len(nrow(directions))) {
      distance <- pmax(distance, halfspace_distances(centred, directions[k, ], level), na.rm = TRUE)
    }
    rows <- which(open & distance > cutoff / 2 & is.finite(distance))
    edge <- shift_columns(0.999 * centred[rows, , drop = FALSE] / distance[rows], -center)
    depth <- halfspace_depth(unname(edge), data, control = control)
    open[rows] <- as.double(depth) * nrow(data) < level - 0.5
    directions <- depth_direction(depth)[open[rows], , drop = FALSE]
    if (nrow(directions) == 0L) break
  }
  list(center = center, distance = distance)
}

halfspace_distances <- function(centred, direction, level) {
  reach <- as.vector(centred %*% direction)
  reach[abs(reach) <= rounding_of_derived(abs(centred) %*% abs(direction))] <- 0
  reach / max(-sort(-reach, partial = level)[level], 0)
}
