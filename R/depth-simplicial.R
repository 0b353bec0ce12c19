#' Simplicial depth
#'
#' Liu's depth of a point: the share of simplices of \eqn{d + 1} observations that hold it.
#' Simplices are closed. With any `phi` but the indicator, a simplex scores the product of `phi`
#' over the point's barycentric coordinates, and a flat simplex scores 0.
#'
#' The indicator's count is exact in one and two dimensions, however many observations there are.
#' Otherwise all simplices are scored if they number at most `simplices`, and beyond that a random
#' sample, which is the same for every point. A sampled depth \eqn{D} is an estimate and not a
#' bound, with a variance of at most \eqn{D (1 - D)} over `simplices` for a `phi` between 0 and
#' 1. No depth is much above \eqn{2^{-d}}, so beyond about eight dimensions
#' [triangle_depth()] tells points apart better.
#'
#' @param simplices The most simplices to score.
#' @inheritParams halfspace_depth
#' @return A named vector of proportions. `count` in [depth_details()] is in simplices, and there
#'   are no directions.
#' @inherit triangle_depth references
#' @family depths
#' @examples
#' simplicial_depth(colMeans(trees), trees)
#' simplicial_depth(colMeans(trees), trees, phi = phi_logistic(20))
#' head(sort(simplicial_depth(iris[1:4], simplices = 10000), decreasing = TRUE))
#' @export
simplicial_depth <- function(x, data = x, ..., phi = phi_indicator(), simplices = 1e5,
                             na.rm = FALSE, control = depth_control()) {
  check_dots_empty(...)
  if (missing(x)) stop_absent("x")
  ranking <- missing(data)
  data <- as_data_matrix(data, if (ranking) "x" else "data", na.rm)
  control <- check_control(control)
  problem <- simplicial_problem(data, phi, simplices, control)
  queries <- as_point_queries(x, data, ranking && na.rm)
  answer <- answer_queries(queries, control, solve_simplicial, problem)
  new_depth(answer, colnames(queries), "Simplicial depth", problem, problem$simplices)
}

most_simplices <- 1e9

simplicial_problem <- function(data, phi, simplices, control) {
  if (nrow(data) <= ncol(data)) {
    stop_tukeyfy("shape", "`data` needs more rows than columns to form simplices.")
  }
  phi <- check_closed(phi, "Simplices")
  simplices <- check_whole(simplices, "simplices", most = most_simplices)
  all <- choose(nrow(data), ncol(data) + 1L)
  counted <- is_step(phi) && ncol(data) <= 2L
  if (control$method == "exact" && !counted && all > most_simplices) {
    stop_tukeyfy(
      "hopeless", '`method = "exact"` is hopeless for ', format(all, digits = 3L), " simplices."
    )
  }
  sampled <- !counted && control$method != "exact" && all > simplices
  list(
    model = new_model("location", data), phi = phi, counted = counted, sampled = sampled,
    simplices = if (sampled) simplices else all, label = if (!is_step(phi)) phi$label
  )
}

solve_simplicial <- function(problem, queries, control) {
  data <- problem$model$x
  control$method <- "auto"
  count <- if (!problem$counted) {
    problem$phi <- phi_with_callback(problem$phi)
    .Call(C_simplicial, problem, queries, control)
  } else if (ncol(data) == 2L) {
    solve_problem(triangle_problem(data, problem$phi, 1L, control), queries, control)$count
  } else {
    segments_holding(data, queries, control)
  }
  if (anyNA(count)) stop_overflow()
  each <- function(value) rep(value, length(count))
  list(
    count = count, lower = if (problem$sampled) each(NA_real_) else count,
    exact = each(!problem$sampled), method = each(if (problem$sampled) "sample" else "exact"),
    evaluations = each(as.double(problem$simplices)), converged = each(TRUE),
    direction = matrix(0, length(count), 0L)
  )
}

# A segment misses a point if both its ends are on one side. Halfspace depth counts the smaller
# side with its ties, in full or by half, which tells the three numbers apart.
segments_holding <- function(data, queries, control) {
  model <- new_model("location", data)
  count <- function(ties) {
    problem <- new_problem(model, phi_indicator(ties), TRUE, NULL, 1L, control)
    solve_problem(problem, queries, control)$count
  }
  closed <- count("full")
  open <- 2 * count("half") - closed
  choose(nrow(data), 2) - choose(open, 2) - choose(nrow(data) - closed, 2)
}
