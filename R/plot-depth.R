#' Draw a depth result
#'
#' With `data`, draws the halfspace that attains a query's depth. In more than two dimensions the
#' data are seen edge on: along the optimal direction, and along their widest direction across it.
#' Without `data`, or against another vector of the same length, depths are drawn as any numbers
#' are.
#'
#' @param x The result of a depth function. To draw a halfspace it must come from
#'   [halfspace_depth()] or [influence_depth()] with an `r` of 1.
#' @param data The data that the depth was computed in. Columns with units must have the same
#'   ones as then, and are refused unless the halfspace holds the depth's count of them.
#' @param query Which query's halfspace, by position or name.
#' @param ... Graphical parameters, such as `main`.
#' @return A data frame of what was drawn, invisibly. `ggplot2::autoplot()` takes the same `data`
#'   and `query`.
#' @family pictures
#' @examples
#' plot(halfspace_depth(c(3, 70), faithful), faithful)
#' plot(halfspace_depth(faithful))
#' @export
plot.tukeyfy_depth <- function(x, data = NULL, query = 1L, ...) {
  one_column <- identical(ncol(current_details(x)$answer$point), 1L) && !is.object(data)
  paired <- is.null(dim(data)) && length(data) == length(x) && !one_column
  if (!is.null(data) && !paired) {
    return(draw_picture(picture(x, data, query), ...))
  }
  labels <- if (paired) c("Depth", deparse1(substitute(data))) else c("Index", "Depth")
  settings <- utils::modifyList(list(xlab = labels[1L], ylab = labels[2L]), list(...))
  shown <- as.data.frame(grDevices::xy.coords(as.double(x), bare_depth(data))[c("x", "y")])
  do.call(graphics::plot.default, c(list(shown$x, shown$y), settings))
  invisible(shown)
}

#' @export
picture.tukeyfy_depth <- function(x, data = NULL, query = 1L, ...) {
  check_dots_empty(...)
  if (all(is.na(x))) stop_tukeyfy("argument", "`x` holds no depth to draw.")
  if (!is.null(data)) {
    return(halfspace_picture(x[query_position(x, query)], data))
  }
  shown <- data.frame(x = seq_along(x), y = as.double(x))
  new_picture(list(point_layer(shown)), current_details(x)$title, c("Index", "Depth"), shown)
}

halfspace_picture <- function(depth, data) {
  details <- require_details(depth)
  answer <- details$answer
  if (!identical(dim(answer$point), dim(answer$direction)) || is.na(depth)) {
    stop_tukeyfy("argument", "Only the halfspace of a complete point, with `r` of 1, can be drawn.")
  }
  data <- as_numeric_matrix(data, "data")
  complete <- complete_rows(data)
  data <- as_data_matrix(data, "data", na.rm = TRUE)
  names <- colnames(answer$direction)
  data <- match_columns(data, "data", ncol(answer$point), names, details$measures)
  point <- as.vector(answer$point)
  direction <- as.vector(answer$direction)
  influences <- influence_rows(new_model("location", data), point, depth_control())$value
  margins <- as.vector(influences %*% direction)
  labels <- axis_labels(data)
  if (ncol(data) != 2L) {
    data <- cbind(margins, widest_across(influences, margins))
    point <- c(0, 0)
    direction <- c(1, 0)
    labels <- c("Along the optimal direction", "Across it")
  }
  shown <- data.frame(x = data[, 1L], y = data[, 2L], inside = margins >= 0)
  extent <- rbind(data, point)
  layers <- list(
    polygon_layer(halfplane(point, direction, extent), colours["pale"]),
    with_fields(row_layer(data, !shown$inside), shown[!shown$inside, ]),
    with_fields(row_layer(data, shown$inside, colours["line"]), shown[shown$inside, ]),
    point_layer(rbind(point), colours["accent"], 1.8)
  )
  title <- paste(sum(shown$inside), "of", nrow(data), "in the optimal halfspace")
  new_picture(layers, title, labels, shown, extent, complete = complete)
}

widest_across <- function(influences, margins) {
  scaled <- cap_rows(unit_columns(influences), 1e100)
  across <- qr.resid(qr(unit_vector(margins)), scaled)
  if (ncol(influences) == 1L) {
    seq_along(margins) - length(margins) / 2
  } else {
    across %*% svd(across, 0L, 1L)$v
  }
}

# A polygon that covers the halfplane well beyond `extent`.
halfplane <- function(point, direction, extent) {
  spans <- apply(extent, 2L, function(column) diff(range(column)))
  spans[spans == 0] <- 1
  normal <- 4 * unit_vector(direction * spans)
  along <- turn_left(normal)
  shift_columns(scale_columns(rbind(along, -along, normal - along, normal + along), spans), -point)
}
