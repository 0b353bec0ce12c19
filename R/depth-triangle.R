#' Projected triangle depth
#'
#' The share of triangles of observations that hold a point, in the plane of projection where that
#' share is least. In two dimensions it is Liu's simplicial depth, and exact. Triangles are closed.
#'
#' With the indicator, each plane's count is exact and takes \eqn{O(n \log n)} time. With any other
#' `phi`, a triangle scores the product of `phi` over the point's three barycentric coordinates, and
#' a flat triangle scores 0. Beyond `triples` triangles, that score is a mean over a random sample.
#' The search looks at a few thousand of them, more with `effort`, and refines its best planes on
#' all.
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
  control <- check_control(control)
  problem <- triangle_problem(data, check_closed(phi, "Triangles"), triples, control)
  queries <- as_point_queries(x, data, ranking && na.rm)
  answer <- answer_queries(queries, control, solve_problem, problem)
  new_depth(answer, colnames(queries), "Triangle depth", problem, choose(nrow(data), 3))
}

triangle_problem <- function(data, phi, triples, control) {
  if (control$method == "exact" && is_step(phi) && ncol(data) == 2L) control$method <- "auto"
  problem <- new_problem(new_model("location", data), phi, TRUE, NULL, 2L, control)
  problem$triples <- check_whole(triples, "triples", most = 1e7)
  problem$label <- if (!is_step(phi)) phi$label
  problem
}

check_closed <- function(phi, shapes) {
  phi <- check_phi(phi)
  if (phi$tie_weight != 1) {
    stop_tukeyfy("combination", shapes, ' are closed: `phi` cannot have `ties = "half"`.')
  }
  phi
}
