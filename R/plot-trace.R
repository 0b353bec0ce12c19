#' @export
picture.tukeyfy_trace <- function(x, ...) {
  check_dots_empty(...)
  step <- stats::ave(x$objective, x$start, FUN = seq_along)
  curves <- data.frame(step, objective = x$objective, start = x$start, zeta = x$zeta)
  runs <- split(curves[1:2], curves$start)
  layers <- Map(path_layer, runs, group_colours(length(runs)), 1)
  layers <- Map(with_fields, layers, split(curves, curves$start))
  new_picture(layers, "Solver trace", c("Iterate", "Objective"), curves)
}

#' @rdname depth_trace
#' @export
plot.tukeyfy_trace <- function(x, ...) draw_picture(picture(x), ...)
