#' Projected triangle depth
#'
#' The share of triangles of observations that hold a point, in the plane of projection where that
#' share is least. In two dimensions it is Liu's simplicial depth, and exact. Triangles are closed.
#'
#' With the indicator, each plane's count is exact and takes \eqn{O(n \log n)} time. With any other
#' `phi`, a triangle scores the product of `phi` over the point's three barycentric coordinates, and
#' a flat triangle scores 0. Beyond `triples` triangles, that score is a mean over a random sample.
#'
#' @param triples The most triangles that a smooth score is averaged over.
#' @inheritParams halfspace_depth
#' @return A named vector of proportions. A row of [depth_direction()] holds the two unit vectors
#'   that span the plane, and `count` in [depth_details()] is in triangles.
#' @references Liu, R. Y. (1990). On a notion of data depth based on random simplices. *The Annals
#'   of Statistics*, 18, 405-414.
#' @family depths
#' @examples
#' triangle_depth(c(3.5, 70), faithful)
#' triangle_depth(colMeans(trees), trees)
#' triangle_depth(colMeans(trees), trees, phi = phi_logistic(10))
#' @export
triangle_depth <- function(x, data = x, ..., phi = phi_indicator(), triples = 1e5, na.rm = FALSE,
                           control = depth_control()) {
  check_dots_empty(...)
  if (missing(x)) stop_absent("x")
  ranking <- missing(data)
  data <- as_data_matrix(data, if (ranking) "x" else "data", na.rm)
  if (nrow(data) < 3L || ncol(data) < 2L) {
    stop_tukeyfy("shape", "`data` needs at least 3 rows and 2 columns to form triangles.")
  }
  if (check_phi(phi)$tie_weight != 1) {
    stop_tukeyfy("combination", 'Triangles are closed: `phi` cannot have `ties = "half"`.')
  }
  exact <- check_control(control)$method == "exact"
  if (exact && is_step(phi) && ncol(data) == 2L) control$method <- "auto"
  problem <- new_problem(new_model("location", data), phi, TRUE, NULL, 2L, control)
  problem$triples <- check_whole(triples, "triples", most = 1e7)
  problem$label <- if (!is_step(phi)) phi$label
  queries <- as_point_queries(x, data, ranking && na.rm)
  answer <- answer_queries(queries, control, solve_triangles, problem)
  new_depth(answer, colnames(queries), "Triangle depth", problem, choose(nrow(data), 3))
}

solve_triangles <- function(problem, queries, control) {
  solve_each(problem, queries, control, solve_triangle)
}

# The search needs far fewer triples than the value reported.
triples_to_search_with <- 1000L

solve_triangle <- function(problem, query, control) {
  rows <- influence_rows(problem$model, query, control)
  n <- nrow(rows$value)
  counted <- is_step(problem$phi)
  frame <- triangle_frame(problem, rows, control)
  found <- list(direction = diag(2), evaluations = 1, converged = TRUE)
  if (frame$dim > 2L) found <- minimise_frame(frame, control)
  plane <- t(unit_rows(t(frame$lift %*% found$direction)))
  count <- if (counted) {
    projected <- project_rows(rows, plane)
    .Call(C_triangle_count, projected$value, projected$error, control)
  } else {
    frame$triples <- problem$triples
    choose(n, 3) * .Call(C_objective, frame, found$direction, 0, control)$value
  }
  complete <- frame$dim == 2L && (counted || choose(n, 3) <= problem$triples)
  answer <- general_answer(found, count, complete || (counted && count == 0), plane, control)
  if (complete) answer$method <- "exact"
  answer
}

# Barycentric coordinates are the same in any basis, so the search runs on whitened points.
triangle_frame <- function(problem, rows, control) {
  width <- ncol(rows$value)
  kept <- if (width > 2L || !is_step(problem$phi)) spanning_columns(rows, control) else 1:2
  lift <- diag(width)[, c(kept, setdiff(1:2, kept))[seq_len(max(length(kept), 2L))]]
  if (length(kept) > 2L || (length(kept) == 2L && !is_step(problem$phi))) {
    values <- rows$value[, kept]
    units <- column_units(values)
    lift <- lift %*% (orthonormalise(unit_rows(scale_columns(values, 1 / units)))$map / units)
  }
  x <- rows$value %*% lift
  x <- if (is_step(problem$phi)) unit_rows(x) else cap_rows(x, 1e100)
  triples <- min(problem$triples, triples_to_search_with)
  new_frame(problem, list(x = x), ncol(x), lift = lift, triples = triples)
}
