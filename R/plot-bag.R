#' Bagplot
#'
#' The boxplot of two variables, after Rousseeuw, Ruts and Tukey. The bag is the depth region that
#' holds half the observations, interpolated between the two exact regions on either side of that.
#' Blown up by `factor` around the Tukey median it gives the fence. Observations beyond the fence
#' are outliers, and the loop is the convex hull of the others. Nothing is subsampled or dithered.
#'
#' @param factor How many times larger than the bag the fence is.
#' @inheritParams depth_contours
#' @return A list of class `tukeyfy_bag`: the `center`; the vertices of the `bag`, `fence` and
#'   `loop`; the `data`; and for each observation its `depth`, its bag `distance` and whether it is
#'   an `outlier`.
#' @references Rousseeuw, P. J., Ruts, I. and Tukey, J. W. (1999). The bagplot: a bivariate boxplot.
#'   *The American Statistician*, 53, 382-387.
#' @family pictures
#' @examples
#' bag <- bag_plot(state.x77[, c("Income", "Illiteracy")])
#' which(bag$outlier)
#' @export
bag_plot <- function(data, ..., factor = 3, plot = TRUE, na.rm = FALSE, control = depth_control()) {
  check_graphical_parameters(...)
  check_flag(plot, "plot")
  check_at_least(factor, "factor", 1)
  data <- as_planar_data(data, na.rm)
  check_control(control)
  control$method <- "auto"
  depth <- bare_depth(halfspace_depth(data, control = control))
  bag <- planar_bag(data, round(depth * nrow(data)), control)
  outlier <- bag$distance > factor
  inliers <- rbind(data[!outlier, , drop = FALSE], bag$bag)
  result <- list(
    version = format_version, center = bag$center, bag = bag$bag,
    fence = shift_columns(factor * shift_columns(bag$bag, bag$center), -bag$center),
    loop = convex_hull(inliers), data = data, depth = depth, distance = bag$distance,
    outlier = outlier
  )
  draw_if_asked(structure(result, class = "tukeyfy_bag"), plot, ...)
}

convex_hull <- function(points) {
  hull <- points[rev(grDevices::chull(standardised(points))), , drop = FALSE]
  rownames(hull) <- NULL
  unique(hull)
}

# The count of the deepest region that holds more than half of the observations.
bag_level <- function(counts) sort(counts, decreasing = TRUE)[length(counts) %/% 2L + 1L]

# list(center, bag, distance), given the depth of each observation as `counts`.
planar_bag <- function(data, counts, control) {
  median <- planar_median(data, control)
  plane <- new_plane(data, control)
  center <- (median$point - plane$center) / plane$units
  level <- bag_level(counts)
  around_center <- function(count) {
    region <- if (count <= median$count) plane_region(plane, count)
    if (NROW(region) > 0L) shift_columns(region, center) else matrix(0, 1L, 2L)
  }
  outer <- around_center(level)
  inner <- around_center(level + 1)
  share <- (nrow(data) / 2 - sum(counts > level)) / sum(counts == level)
  reach <- function(vertices, polygon) 1 / pmax(gauge(vertices, polygon, plane$slack), 1e-9)
  bag <- convex_hull(rbind(
    outer * (share + (1 - share) * pmin(reach(outer, inner), 1)),
    inner * (1 - share + share * reach(inner, outer))
  ))
  bag <- (if (is_thin(bag, plane$slack)) as_segment else drop_idle_vertices)(bag, plane$slack)
  distance <- gauge(shift_columns(plane$points, center), bag, plane$slack)
  bag <- from_plane(plane, shift_columns(bag, -center))
  colnames(bag) <- colnames(data)
  list(
    center = stats::setNames(median$point, colnames(data)), bag = bag,
    distance = stats::setNames(distance, rownames(data))
  )
}

# The factor by which a polygon that holds the origin must grow to reach each point. It is infinite
# in directions where the polygon has no width.
gauge <- function(points, polygon, slack) {
  edges <- unit_rows(next_rows(polygon) - polygon)
  # The axes close off a segment or a point.
  normals <- rbind(cbind(edges[, 2L], -edges[, 1L]), diag(2L), -diag(2L))
  factors <- double(nrow(points))
  slack <- slack + rounding_of_derived(16 * row_sizes(points))
  for (k in seq_len(nrow(normals))) {
    reach <- as.vector(points %*% normals[k, ])
    width <- max(polygon %*% normals[k, ], 0)
    factors <- pmax(factors, (reach > slack) * reach / width, na.rm = TRUE)
  }
  factors
}

#' @export
picture.tukeyfy_bag <- function(x, ...) {
  check_dots_empty(...)
  layers <- list(
    region_layer(x$loop, colours["pale"], colours["fill"]), region_layer(x$bag, colours["fill"]),
    point_layer(x$data[!x$outlier, , drop = FALSE]),
    point_layer(x$data[x$outlier, , drop = FALSE], colours["accent"], 1),
    point_layer(rbind(x$center), "white", 2), point_layer(rbind(x$center), "black", 1.3)
  )
  new_picture(layers, "Bagplot", axis_labels(x$data), x)
}

#' @export
plot.tukeyfy_bag <- function(x, ...) draw_picture(picture(x), ...)

#' @export
print.tukeyfy_bag <- function(x, ...) {
  check_format_version(x$version, "x")
  cat(
    "Bagplot of", nrow(x$data), "observations, with", sum(x$outlier), "outside the fence. Centre:\n"
  )
  print(x$center, ...)
  invisible(x)
}
