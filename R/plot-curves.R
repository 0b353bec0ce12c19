#' @export
picture.tukeyfy_curve_depth <- function(x, coordinate = 1L, factor = 1.5, ...) {
  check_dots_empty(...)
  details <- require_details(x)
  if (all(is.na(x))) stop_tukeyfy("argument", "`x` holds no depth to draw.")
  curves <- details$curves
  names <- dimnames(curves)[[3L]]
  chosen <- match(coordinate, if (is.numeric(coordinate)) seq_len(dim(curves)[3L]) else names)
  if (length(chosen) != 1L || is.na(chosen)) {
    stop_argument("coordinate", "the position or name of a coordinate", coordinate)
  }
  roles <- curve_roles(x, flat_curves(curves), check_at_least(factor, "factor", 0))
  values <- matrix(curves[, , chosen], nrow(curves))
  time <- details$time
  band <- envelope(values[which(roles$central), , drop = FALSE])
  # One path for many curves, which breaks at each NA.
  paths <- function(rows, ...) {
    heights <- t(cbind(rep(NA, length(rows)), values[rows, , drop = FALSE]))
    path_layer(cbind(rep(c(NA, time), length(rows)), c(heights))[-1L, , drop = FALSE], ...)
  }
  ordinary <- which(!roles$outlier)
  layers <- list(
    paths(ordinary[spaced_rows(length(ordinary), 300L)], colours["guide"], 0.7),
    polygon_layer(cbind(c(time, rev(time)), c(band$low, rev(band$high))), colours["fill"]),
    paths(which(roles$outlier), colours["accent"], 1), paths(which.max(x), "black", 2)
  )
  labels <- c("Time", if (fully_named(names)) names[chosen] else "Value")
  new_picture(layers, "Central band and outlying curves", labels, roles)
}

envelope <- function(rows) list(low = -row_maxima(-t(rows)), high = row_maxima(t(rows)))

curve_roles <- function(depth, rows, factor) {
  values <- as.double(depth)
  central <- values >= stats::median(values, na.rm = TRUE)
  band <- envelope(rows[which(central), , drop = FALSE])
  reach <- factor * (band$high - band$low)
  beyond <- t(rows) > band$high + reach | t(rows) < band$low - reach
  outlier <- replace(colSums(beyond) > 0, is.na(values), NA)
  data.frame(depth = values, central, outlier = unname(outlier), row.names = unique_names(depth))
}

#' @rdname functional_depth
#' @export
plot.tukeyfy_curve_depth <- function(x, data = NULL, coordinate = 1L, factor = 1.5, ...) {
  if (!is.null(data) && is.null(dim(data)) || is.null(current_details(x))) {
    return(NextMethod())
  }
  draw_picture(picture(x, coordinate, factor), ...)
}

#' @exportS3Method ggplot2::autoplot
autoplot.tukeyfy_curve_depth <- function(object, ...) autoplot_picture(object, ...)
