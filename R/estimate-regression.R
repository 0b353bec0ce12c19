#' Deepest regression
#'
#' The fit of greatest [regression depth][regression_depth]. It estimates the conditional median,
#' needs neither symmetric nor homoscedastic errors, and tolerates outliers in the response and in
#' the predictors.
#'
#' With an intercept and one predictor the result is exact, with ties taken as they are. If several
#' lines are deepest, it is one of them. Otherwise it comes from the max-min solver of
#' [composite_depth()].
#'
#' @param formula A model formula. The response may be a matrix.
#' @inheritParams regression_depth
#' @inheritParams tukey_median
#' @return A fit of class `tukeyfy_regression`. See [tukeyfy_fit] for its parts and methods.
#' @family estimates
#' @examples
#' fit <- deepest_regression(dist ~ speed, cars)
#' summary(fit)
#' predict(fit, data.frame(speed = c(10, 20)))
#' plot(fit)
#' @export
deepest_regression <- function(formula, data, ..., subset, weights, na.action, offset,
                               contrasts = NULL, phi = phi_indicator(), standardize = TRUE,
                               na.rm = FALSE, control = depth_control()) {
  check_dots_empty(...)
  if (missing(formula)) stop_absent("formula")
  design <- design_from_call(match.call(), formula, parent.frame(), contrasts, na.rm)
  fit_regression(design, NULL, phi, standardize, control, match.call())
}

fit_regression <- function(design, within, phi, standardize, control, call) {
  specification <- new_specification("regression", phi, standardize, control)
  title <- "Deepest regression"
  fit_design(specification, estimate_regression, design, within, "tukeyfy_regression", title, call)
}

# `full` is the design before any rows were dropped.
fit_design <- function(specification, estimator, design, within, class, title, call,
                       full = design) {
  x <- design$x
  y <- design$y
  names <- influence_names(new_model("regression", x, ncol(y), responses = colnames(y)))
  specification$design <- design[setdiff(names(design), "frame")]
  specification$region <- resolve_region(within, ncol(x) * ncol(y), names)
  if (!is.null(specification$region)) title <- paste(title, "in the region")
  fit <- new_fit(specification, estimator, class, title, call, function(theta) {
    if (ncol(y) == 1L) {
      stats::setNames(theta, colnames(x))
    } else {
      matrix(theta, ncol(x), dimnames = list(colnames(x), colnames(y)))
    }
  })
  with_model_parts(fit, full)
}

estimate_regression <- function(specification) {
  model <- regression_model(specification$design)
  problem <- specified_problem(specification, model)
  found <- without_aliased(specification, model$x, function(specification) {
    model <- regression_model(specification$design)
    if (is_simple_regression(model) && wants_exact_maximum(specification)) {
      return(deepest_line(model, specification$control))
    }
    problem <- specified_problem(specification, model)
    climb(specification, estimate_regression, regression_steps(model), problem)
  })
  new_estimate(found, problem)
}

# Calls maximise(specification) without the columns of `x` that earlier ones determine, and gives
# them NA, as lm() does. A region speaks of all columns, so then they all stay.
without_aliased <- function(specification, x, maximise) {
  kept <- independent_columns(x, specification$control)
  if (length(kept) %in% c(0L, ncol(x)) || !is.null(specification$region)) {
    return(maximise(specification))
  }
  specification$design$x <- specification$design$x[, kept, drop = FALSE]
  found <- maximise(specification)
  theta <- matrix(NA_real_, ncol(x), ncol(specification$design$y))
  theta[kept, ] <- found$theta
  found$theta <- as.vector(theta)
  found
}

# Weights scale a row by its first entry, which deepest_line() undoes.
is_simple_regression <- function(model) {
  model$m == 1L && ncol(model$x) == 2L && identical(colnames(model$x)[1L], "(Intercept)")
}

deepest_line <- function(model, control) {
  points <- cbind(model$x[, 2L], net_response(model)) / model$x[, 1L]
  points <- unname(points[order(points[, 1L]), , drop = FALSE])
  line <- .Call(C_deepest_line, points, control)
  pivot <- points[line[2L], ]
  exact_maximum(c(pivot[2L] - line[1L] * pivot[1L], line[1L]))
}

regression_steps <- function(model) {
  x <- model$x
  y <- net_response(model)
  bulk <- inlying_rows(x)
  reweighted <- function(rows) {
    y <- y[rows, , drop = FALSE]
    reweighted_fit(x[rows, , drop = FALSE], y, shift_columns(y, column_medians(y)))
  }
  whiten <- principal_axes(x[bulk, , drop = FALSE])$whiten
  residuals <- function(theta) bounded(y - x %*% matrix(theta, ncol(x)))
  list(
    starts = cbind(reweighted(bulk), if (!all(bulk)) reweighted(TRUE)),
    basis = function(start) {
      spread <- residuals(start)
      spread <- spread[rowSums(abs(spread) > far_beyond / 2) == 0, , drop = FALSE]
      bounded(kronecker(diag(column_units(rbind(spread, 0)), model$m), whiten))
    },
    snap = function(theta, basis) pass_through_nearest(theta, basis, x, residuals(theta))
  )
}

# A zero residual counts on both sides, so the deepest fit passes through as many points as it can.
pass_through_nearest <- function(theta, basis, x, residuals) {
  count <- min(ncol(basis) %/% ncol(residuals), nrow(x))
  sizes <- if (ncol(residuals) == 1L) abs(residuals) else row_sizes(unit_columns(residuals))
  rows <- order(sizes)[seq_len(count)]
  misses <- as.vector(residuals[rows, ])
  design <- kronecker(diag(ncol(residuals)), x[rows, , drop = FALSE]) %*% basis
  if (count == 0L || has_unusable(c(design, misses), 1e150)) {
    return(theta)
  }
  steps <- qr.coef(qr(design), misses)
  moved <- bounded(as.vector(theta + basis %*% bounded(steps)))
  # On rounded data a coefficient often lands on zero, but for the rounding of the step.
  moved * (abs(moved) > rounding_of_derived(abs(theta)))
}
