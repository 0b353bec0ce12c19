# Rough robust fits. They give the max-min solver its start and the scale of its steps.

# Which rows are not gross outliers, judged on the columns that vary continuously. Concentration
# steps from the coordinatewise median find the bulk, and the cut is one that clean Gaussian data
# pass whole 99 times in 100.
inlying_rows <- function(data) {
  n <- nrow(data)
  centred <- shift_columns(data, column_medians(data))
  spread <- column_medians(abs(centred))
  continuous <- spread > 0 & for_columns(data, function(column) length(unique(column))) > 2L
  d <- sum(continuous)
  if (d == 0L) {
    return(rep(TRUE, n))
  }
  scores <- scale_columns(centred[, continuous, drop = FALSE], 1 / spread[continuous])
  scores <- pmin(pmax(scores, -1e12), 1e12)
  distances <- rowSums(scores^2)
  if (n <= 3L * d) {
    return(distances <= 100 * stats::median(distances))
  }
  for (step in seq_len(6L)) {
    bulk <- scores[distances <= stats::quantile(distances, 0.7), , drop = FALSE]
    axes <- principal_axes(shift_columns(bulk, colMeans(bulk)))
    distances <- rowSums((shift_columns(scores, colMeans(bulk)) %*% axes$whiten)^2)
  }
  # The factor 1.5 allows for the roughness of the bulk's estimate.
  limit <- 1.5 * stats::qchisq(0.01 / n, d, lower.tail = FALSE) / stats::qchisq(0.5, d)
  distances <= limit * stats::median(distances)
}

# `whiten` takes rows of `values` to unit second moments, and `root` takes unit steps back. Both are
# square and regular, whatever the rank of `values`.
principal_axes <- function(values) {
  units <- column_units(values)
  scaled <- cap_rows(scale_columns(values, 1 / units), 1e6) / sqrt(nrow(values))
  axes <- svd(scaled, nu = 0L, nv = ncol(values))
  lengths <- c(axes$d, double(ncol(values) - length(axes$d)))
  lengths[lengths <= 1e-13 * max(lengths)] <- 1
  list(
    whiten = scale_columns(axes$v, 1 / lengths) / units,
    root = scale_columns(axes$v, lengths) * units
  )
}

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
