# A frame restates one query for the general solver: the fields of Frame in src/part_polished.h,
# with `dim`, `r`, `phi`, `space` and `norms` for the solver, and `lift`, a matrix that takes its
# directions back to the user's coordinates (NULL if they are the same).

new_frame <- function(problem, factors, dim, ...) {
  frame <- list(
    dim = dim, r = problem$r, phi = core_phi(problem$phi), cone = problem$cone, outer_sign = 0,
    space = if (is.null(problem$core)) whole_space else problem$core, normalise = FALSE, norms = 0
  )
  utils::modifyList(c(factors, frame), list(...))
}

# The indicator sees only signs, so its rows may be brought to one size, which helps the search.
may_weigh_rows <- function(problem, control) is_step(problem$phi) && !is_paper_method(control)

# Whether the depth is the same in any coordinates.
is_invariant <- function(problem) {
  isTRUE(problem$standardize) || (is_step(problem$phi) && problem$r == 1L)
}

# x, residual and shift, as in src/part_influences.h, already centred.
influence_factors <- function(model, query, control) {
  if (model$m == 1L || ncol(model$x) == 1L) {
    return(list(x = influence_rows(model, query, control)$value))
  }
  x <- if (is.null(model$center)) model$x else shift_columns(model$x, model$center)
  switch(model$kind,
    regression = list(x = x, residual = model_residuals(model, query, control)),
    residuals = list(x = x, residual = matrix(query, nrow(x))),
    scatter = list(x = x, residual = x, shift = query)
  )
}

# About 1 / the length of each influence, and 0 for a zero one.
inverse_lengths <- function(factors) {
  lengths <- row_sizes(factors$x)
  if (!is.null(factors$residual)) lengths <- lengths * row_sizes(factors$residual)
  if (!is.null(factors$shift)) lengths <- lengths + max(abs(factors$shift))
  ifelse(lengths > 0, 1 / pmax(lengths, .Machine$double.xmin), 0)
}

# In a linear space, the solver gets coordinates for the span of the influences in which the
# constraint V'CV = I is plain orthonormality.
linear_frame <- function(problem, query, control) {
  model <- problem$model
  n <- nrow(model$x)
  basis <- problem$basis
  if (is.null(basis) && isTRUE(model$symmetric)) basis <- symmetric_basis(model_shape(model)[1L])
  if (problem$counting && is_paper_method(control)) {
    dim <- if (is.null(basis)) model_width(model) else ncol(basis)
    factors <- influence_factors(model, query, control)
    return(new_frame(problem, factors, dim, basis = basis, lift = basis))
  }

  small <- n * model_width(model) <= 2^20 && n * model_width(model)^2 <= 2^28
  factors <- if (!small) influence_factors(model, query, control)
  weights <- if (!small && may_weigh_rows(problem, control)) inverse_lengths(factors)
  rows <- if (small) {
    influence_rows(model, query, control, basis)
  } else {
    influence_root(model, query, control, basis, if (problem$counting) weights)
  }
  coordinates <- span_coordinates(problem, rows, basis, query, control)
  dim <- ncol(coordinates$lift)
  if (!small) {
    return(new_frame(
      problem, factors, dim,
      basis = coordinates$lift, lift = coordinates$lift, row_weight = weights
    ))
  }
  x <- coordinates$rows
  if (dim > 0L && may_weigh_rows(problem, control)) x <- unit_rows(x)
  new_frame(problem, list(x = x), dim, lift = coordinates$lift)
}

# Influences that are all zero have no span, and any direction of the space will do.
zero_frame <- function(problem) {
  lift <- if (is.null(problem$basis)) diag(1, model_width(problem$model), problem$r) else problem$basis
  new_frame(problem, list(x = matrix(0, nrow(problem$model$x), ncol(lift))), ncol(lift), lift = lift)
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

user_metric <- function(problem, query, control) {
  influences <- influence_rows(problem$model, query, control)$value
  colnames(influences) <- influence_names(problem$model)
  width <- ncol(influences)
  metric <- matrix(check_returned(problem$standardize(influences), width^2, "`standardize`"), width)
  if (!is_semidefinite(metric)) stop_bad_metric()
  symmetric_part(metric)
}

stop_bad_metric <- function() {
  stop_tukeyfy(
    "callback", "`standardize` must return a symmetric matrix that is positive definite on the ",
    "span of the influences."
  )
}

# Any other space is tied to the user's coordinates. There the invariant form divides the margins
# by sqrt(V'CV), which on a cone is the same as the constraint.
constrained_frame <- function(problem, query, control) {
  factors <- influence_factors(problem$model, query, control)
  frame <- new_frame(problem, factors, model_width(problem$model))
  if (identical(problem$core$kind, "sparse") && is.null(factors$residual) && any(factors$x != 0)) {
    frame <- rescale_sparse(frame, problem)
  }
  standardise_margins(frame, problem, query, control)
}

# Sparsity survives a change of units. A column of zeros is outside the span, and is dropped.
rescale_sparse <- function(frame, problem) {
  sizes <- typical_sizes(frame$x)
  frame$kept <- which(sizes > 0)
  frame$units <- if (is_invariant(problem)) sizes[frame$kept] else rep(1, length(frame$kept))
  frame$x <- scale_columns(frame$x[, frame$kept, drop = FALSE], 1 / frame$units)
  frame$dim <- length(frame$kept)
  frame
}

standardise_margins <- function(frame, problem, query, control) {
  if (is_step(problem$phi)) {
    if (may_weigh_rows(problem, control)) frame$row_weight <- inverse_lengths(frame)
    return(frame)
  }
  frame$normalise <- !isFALSE(problem$standardize)
  if (is.function(problem$standardize)) {
    frame$metric <- user_metric(problem, query, control)
    if (!is.null(frame$kept)) frame$metric <- frame$metric[frame$kept, frame$kept, drop = FALSE]
  }
  frame
}

# Directions sign * vv' for a scatter model, in coordinates where the query is the identity.
rank_one_frame <- function(problem, query, sign, control) {
  model <- problem$model
  sigma <- matrix(query, model$m)
  lift <- if (is_invariant(problem)) inverse_root(sigma)
  x <- shift_columns(model$x, model$center)
  if (!is.null(lift)) {
    x <- x %*% lift
    sigma <- diag(model$m)
  }
  if (is_step(problem$phi)) x <- cap_rows(x, 1e100)
  factors <- list(x = x, residual = x, shift = as.vector(sigma))
  frame <- new_frame(problem, factors, model$m, outer_sign = sign, lift = lift)
  standardise_margins(frame, problem, query, control)
}

# Pulls rows larger than `cap` in along their ray.
cap_rows <- function(values, cap) values * pmin(1, cap / row_sizes(values))

# A solver's dim x r matrix as the user's vectorised directions, each of unit length.
lift_direction <- function(frame, direction, width) {
  if (!is.null(frame$lift)) direction <- frame$lift %*% direction
  if (!is.null(frame$kept)) {
    direction <- matrix(replace(double(width), frame$kept, direction / frame$units))
  }
  if (frame$outer_sign != 0) direction <- matrix(frame$outer_sign * tcrossprod(unit_vector(direction)))
  as.vector(t(unit_rows(t(direction))))
}
