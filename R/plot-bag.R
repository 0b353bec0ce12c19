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
#'   an `outlier`. After `na.rm`, these are named by the names or numbers of the rows in `data`.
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
  factor <- check_at_least(factor, "factor", 1)
  data <- as_planar_data(data, na.rm)
  draw_if_asked(new_bag(data, factor, check_control(control)), plot, ...)
}

#' @export
picture.tukeyfy_bag <- function(x, ...) {
  check_dots_empty(...)
  layers <- list(
    polygon_layer(x$loop, colours["pale"], colours["fill"]), polygon_layer(x$bag, colours["fill"]),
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
