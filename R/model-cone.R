# The argument `r` as list(r, cone): the dimension of the subspace, and the inward normals of the
# cone's facets, one a column, or NULL for the orthant.
resolve_cone <- function(r, model) {
  if (!is.matrix(r)) {
    return(list(r = check_whole(r, "r", most = model_width(model))))
  }
  generators <- t(unit_rows(t(as_data_matrix(r, "r"))))
  size <- nrow(generators)
  spans <- ncol(generators) >= size && min(svd(generators, 0L, 0L)$d) > 1e-10
  if (!spans || size > model_width(model)) {
    stop_tukeyfy(
      "argument", "As a matrix, `r` holds the generators of a cone. It needs as many independent ",
      "columns as it has rows, and no more rows than there are parameters."
    )
  }
  normals <- facet_normals(generators)
  if (length(normals) == 0L) {
    stop_tukeyfy("argument", "The columns of `r` generate the whole space, not a cone within it.")
  }
  # In one dimension both cones give the same depth, as a direction may be turned round.
  list(r = size, cone = if (size > 1L) normals)
}

most_facet_trials <- 50000

# A facet holds all but one dimension's worth of generators, and has the others on one side. Its
# normal is scaled to reach 1 at the farthest of them.
facet_normals <- function(generators) {
  size <- nrow(generators)
  if (ncol(generators) == size) {
    return(t(solve(generators)))
  }
  trials <- choose(ncol(generators), size - 1L)
  if (trials > most_facet_trials) {
    stop_limit("The number of possible facets of the cone `r`", trials, most_facet_trials)
  }
  facets <- utils::combn(ncol(generators), size - 1L, simplify = FALSE, FUN = function(held) {
    normal <- split_space(cbind(generators[, held, drop = FALSE], 0))$outside
    heights <- drop(crossprod(generators, normal[, 1L]))
    heights <- heights * (abs(heights) > 1e-10)
    farthest <- heights[which.max(abs(heights))]
    supports <- ncol(normal) == 1L && all(heights / farthest >= 0)
    if (supports) list(normal = normal / farthest, held = heights == 0) else list()
  })
  facets <- facets[lengths(facets) > 0L]
  distinct <- !duplicated(lapply(facets, `[[`, "held"))
  do.call(cbind, lapply(facets[distinct], `[[`, "normal"))
}
