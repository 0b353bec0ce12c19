# Rough robust fits. They give the max-min solver its start and the scale of its steps.

# Nearly least absolute deviations, by reweighting from the given residuals. One column a response.
reweighted_fit <- function(x, y, residuals) {
  coef <- matrix(0, ncol(x), ncol(y))
  for (step in seq_len(12L)) {
    for (l in seq_len(ncol(y))) {
      sizes <- abs(residuals[, l]) / column_units(residuals[, l, drop = FALSE])
      weights <- ifelse(sizes > 1e6, 0, 1 / pmax(sizes, 0.2))
      coef[, l] <- stats::lm.wfit(x, y[, l], weights, tol = 1e-13)$coefficients
    }
    coef[!is.finite(coef)] <- 0
    residuals <- bounded(y - x %*% coef)
  }
  as.vector(coef)
}
