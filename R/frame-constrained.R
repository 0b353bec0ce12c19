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
