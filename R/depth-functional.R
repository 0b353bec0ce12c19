#' Depth of curves
#'
#' A curve's depth among the curves at each time, averaged over time by the trapezoid rule. With
#' halfspace depth this is the multivariate functional halfspace depth of Claeskens, Hubert, Slaets
#' and Vakili, with uniform weights.
#'
#' `plot()` draws the curves of `x` as a functional boxplot: the deepest one, the band that the
#' deeper half fill, and the outlying curves. Those leave the band, at some time and in some
#' coordinate, by more than `factor` times its width. A curve of unusual shape that stays near the
#' band is not marked: add the curves' differences as a second coordinate to find it.
#'
#' @param x The curves: a matrix or data frame with one curve a row and one time a column, or an
#'   array of curves x times x coordinates. With `data`, a vector or a matrix of times x coordinates
#'   is one curve. For `plot()`, the result.
#' @param data The sample of curves, at the same times. For `plot()`, a vector to draw the depths
#'   against, as in [plot.tukeyfy_depth()].
#' @param depth The depth at each time: `"halfspace"`, `"projection"`, `"simplicial"`, `"triangle"`,
#'   or a function of points and data, both matrices, that returns a number for each point.
#' @param time The increasing times of the columns, or `NULL` if they are evenly spaced.
#' @param na.rm Whether to drop the curves of `data` that hold `NA`, `NaN` or `Inf`, which are
#'   otherwise an error. A curve of `x` that holds `NA` has depth `NA`.
#' @param coordinate Which coordinate to draw, by position or name.
#' @param factor How many of the band's widths a curve may lie outside it.
#' @param ... Must be empty, except that `plot()` takes graphical parameters.
#' @inheritParams halfspace_depth
#' @return A named vector of depths, one a curve, which have no directions. `plot()` returns,
#'   invisibly, a data frame of each curve's `depth`, and whether it is `central` or an `outlier`.
#' @family depths
#' @examples
#' years <- matrix(nottem, ncol = 12, byrow = TRUE, dimnames = list(1920:1939, month.abb))
#' depth <- functional_depth(years)
#' head(sort(depth))
#' plot(depth, xlab = "Month", ylab = "Temperature")
#' @export
functional_depth <- function(x, data = x, ..., depth = "halfspace", time = NULL, na.rm = FALSE,
                             control = depth_control()) {
  check_dots_empty(...)
  if (missing(x)) stop_absent("x")
  control <- check_control(control)
  ranking <- missing(data)
  arg <- if (ranking) "x" else "data"
  data <- as_curves(data, arg)
  curves <- if (ranking) data else as_curves(x, "x", data)
  sample <- as_data_matrix(flat_curves(data), arg, na.rm)
  if (!ranking) check_query_values(flat_curves(curves), "x")
  complete <- complete_rows(flat_curves(curves))
  time <- as_times(time, ncol(data))
  problem <- list(
    model = new_model("location", sample), depth = pointwise_depth(depth),
    data = array(sample, c(nrow(sample), dim(data)[-1L])),
    queries = if (!ranking) curves[complete, , , drop = FALSE],
    label = if (is.character(depth)) depth
  )
  by_ranks <- identical(depth, "halfspace") && dim(data)[3L] == 1L
  work <- if (by_ranks) ranks_at_times else depths_at_times
  at_times <- do.call(c, map_chunks(length(time), control, work, problem))
  answer <- average_answers(at_times, trapezoid_weights(time))
  answer <- slice_answer(answer, ifelse(complete, cumsum(complete), NA))
  result <- new_depth(answer, rownames(curves), "Functional depth", problem, total = 1)
  attr(result, "details")[c("curves", "time")] <- list(curves, time)
  class(result) <- c("tukeyfy_curve_depth", class(result))
  result
}

# A function(x, data, control), in which `data` may be missing.
pointwise_depth <- function(depth) {
  if (is.function(depth)) {
    return(function(x, data = x, control) depth(x, data))
  }
  switch(check_choice(depth, "depth", c("halfspace", "projection", "simplicial", "triangle")),
    halfspace = halfspace_depth,
    projection = projection_depth,
    simplicial = simplicial_depth,
    triangle = triangle_depth
  )
}

depths_at_times <- function(times, control, problem) {
  lapply(times, function(time) {
    points <- data <- curves_at(problem$data, time)
    if (is.null(problem$queries)) {
      depth <- problem$depth(data, control = control)
    } else {
      points <- curves_at(problem$queries, time)
      depth <- problem$depth(points, data, control = control)
    }
    answer <- current_details(depth)$answer
    list(
      depth = check_returned(bare_depth(depth), nrow(points), "`depth`"),
      exact = if (is.null(answer)) logical(nrow(points)) else answer$exact,
      converged = if (is.null(answer)) !logical(nrow(points)) else answer$converged
    )
  })
}

# On a line, sorting gives the halfspace depth of every point.
ranks_at_times <- function(times, control, problem) {
  curves <- if (is.null(problem$queries)) problem$data else problem$queries
  sure <- rep(TRUE, nrow(curves))
  lapply(times, function(time) {
    order <- order(curves[, time, 1L], method = "radix")
    points <- curves[order, time, 1L]
    sorted <- if (is.null(problem$queries)) points else sort(problem$data[, time, 1L])
    slack <- rounding_of_input(2 * abs(points))
    above <- length(sorted) - findInterval(points - slack, sorted, left.open = TRUE)
    count <- pmin.int(findInterval(points + slack, sorted), above)
    list(depth = replace(count, order, count) / length(sorted), exact = sure, converged = sure)
  })
}

trapezoid_weights <- function(time) {
  steps <- diff(time) / diff(range(time))
  if (length(time) == 1L) 1 else (c(0, steps) + c(steps, 0)) / 2
}

average_answers <- function(at_times, weights) {
  field <- function(name) lapply(at_times, `[[`, name)
  depth <- Reduce(`+`, Map(`*`, field("depth"), weights))
  exact <- Reduce(`&`, field("exact"))
  list(
    count = depth, lower = replace(depth, !exact, NA), exact = exact,
    method = c("search", "exact")[1L + exact], evaluations = rep(NA_real_, length(depth)),
    converged = Reduce(`&`, field("converged")), direction = matrix(0, length(depth), 0L)
  )
}
