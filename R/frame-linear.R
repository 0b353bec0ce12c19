# In a linear space, the solver gets coordinates for the span of the influences in which the
# constraint V'CV = I is plain orthonormality.
linear_frame <- function(problem, query, control) {
  model <- problem$model
  basis <- problem$basis
  if (is.null(basis) && isTRUE(model$symmetric)) basis <- symmetric_basis(model_shape(model)[1L])
  width <- model_width(model)
  if (problem$counting && is_paper_method(control)) {
    dim <- if (is.null(basis)) width else ncol(basis)
    new_frame(problem, influence_factors(model, query, control), dim, basis = basis, lift = basis)
  } else if (nrow(model$x) * width * max(1, width / 256) <= 2^20) {
    vectorised_frame(problem, query, basis, control)
  } else {
    factored_frame(problem, query, basis, control)
  }
}

# A small problem is given to the solver in its new coordinates outright.
vectorised_frame <- function(problem, query, basis, control) {
  rows <- influence_rows(problem$model, query, control, basis)
  coordinates <- span_coordinates(problem, rows, basis, query, control)
  x <- coordinates$rows
  if (ncol(x) > 0L && may_weigh_rows(problem, control)) x <- unit_rows(x)
  new_frame(problem, list(x = x), ncol(x), lift = coordinates$lift)
}

# A large one keeps its factors, and the solver changes coordinates at each step.
factored_frame <- function(problem, query, basis, control) {
  factors <- influence_factors(problem$model, query, control)
  weights <- if (may_weigh_rows(problem, control)) inverse_lengths(factors)
  root <- influence_root(problem$model, query, control, basis, if (problem$counting) weights)
  lift <- span_coordinates(problem, root, basis, query, control)$lift
  new_frame(problem, factors, ncol(lift), basis = lift, lift = lift, row_weight = weights)
}

# Influences that are all zero have no span, and any direction of the space will do.
zero_frame <- function(problem) {
  lift <- if (is.null(problem$basis)) {
    diag(1, model_width(problem$model), problem$r)
  } else {
    problem$basis
  }
  new_frame(
    problem, list(x = matrix(0, nrow(problem$model$x), ncol(lift))), ncol(lift),
    lift = lift
  )
}

# A matrix with no more rows than columns and the cross-products of the influences, as
# list(value, error). It is built a block at a time, so they are never all in memory.
influence_root <- function(model, query, control, basis, weights) {
  n <- nrow(model$x)
  width <- model_width(model)
  block <- as.integer(max(width, min(2^20 / width, 2^28 / width^2)))
  root <- NULL
  error <- 0
  for (first in seq.int(1L, n, by = block)) {
    chosen <- first:min(first + block - 1, n)
    rows <- influence_block(model, query, control, basis, chosen)
    weight <- if (is.null(weights)) 1 else weights[chosen]
    root <- rbind(root, weight * rows$value)
    error <- error + colSums(weight * rows$error) / sqrt(n)
    if (nrow(root) > ncol(root)) {
      decomposition <- qr(root, LAPACK = TRUE)
      root <- qr.R(decomposition)[, order(decomposition$pivot), drop = FALSE]
    }
  }
  error <- (error + rounding_of_derived(row_sizes(t(root)))) / sqrt(nrow(root))
  error <- matrix(error, nrow(root), ncol(root), byrow = TRUE)
  list(value = root * (abs(root) > error), error = error)
}

# `lift` takes the solver's coordinates to the user's, and `rows` are the given rows in them.
span_coordinates <- function(problem, rows, basis, query, control) {
  values <- rows$value
  kept <- spanning_columns(rows, control)
  in_user_coordinates <- function(map) if (is.null(basis)) map else basis %*% map
  map <- matrix(0, ncol(values), length(kept))
  if (length(kept) == 0L) {
    return(list(lift = in_user_coordinates(map), rows = values %*% map))
  }
  span <- orthonormalise(values[, kept, drop = FALSE])
  if (is_invariant(problem)) {
    root_n <- sqrt(nrow(problem$model$x))
    map[kept, ] <- span$map * root_n
    return(list(lift = in_user_coordinates(map), rows = span$rows * root_n))
  }

  map <- if (length(kept) == ncol(values)) {
    diag(length(kept))
  } else {
    qr.Q(qr(crossprod(values, span$rows), LAPACK = TRUE))
  }
  if (is.function(problem$standardize)) {
    lift <- in_user_coordinates(map)
    root <- inverse_root(crossprod(lift, user_metric(problem, query, control) %*% lift))
    if (is.null(root)) stop_bad_metric()
    map <- map %*% root
  }
  list(lift = in_user_coordinates(map), rows = values %*% map)
}
