# A frame restates one query for the general solver: the fields of Frame in src/model/polished.h,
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

# x, residual and shift, as in src/model/influences.h, already centred.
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

# A solver's dim x r matrix as the user's vectorised directions, each of unit length.
lift_direction <- function(frame, direction, width) {
  if (!is.null(frame$lift)) direction <- frame$lift %*% direction
  if (!is.null(frame$kept)) {
    direction <- matrix(replace(double(width), frame$kept, direction / frame$units))
  }
  if (frame$outer_sign != 0) {
    direction <- matrix(frame$outer_sign * tcrossprod(unit_vector(direction)))
  }
  as.vector(t(unit_rows(t(direction))))
}
