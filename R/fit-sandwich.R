# Covariances of deepest estimates by formula: slope^-1 variance slope^-1, for estimating equations
# that the estimate solves or nearly solves.

# For a design or a fit.
is_median_model <- function(design) is.null(design$family) || is_least_squares(design$family)

has_formula <- function(specification) {
  plain <- is.null(specification$region) && is_step(specification$phi)
  switch(specification$kind,
    location = plain,
    regression = ,
    glm = ncol(specification$design$y) == 1L &&
      (isTRUE(specification$bounded) || plain && is_median_model(specification$design)),
    FALSE
  )
}

# The covariance of all parameters, with NA for aliased ones. NULL if no formula covers the fit.
sandwich_covariance <- function(fit) {
  specification <- fit$specification
  design <- specification$design
  if (!has_formula(specification)) {
    return(NULL)
  }
  if (is.null(design)) {
    return(location_sandwich(fit))
  }
  if (!is.null(design$weights)) design <- observed_rows(design)
  theta <- fit$coefficients
  kept <- which(!is.na(theta))
  design$x <- design$x[, kept, drop = FALSE]
  covariance <- matrix(NA_real_, length(theta), length(theta))
  if (length(independent_columns(design$x, specification$control)) == length(kept)) {
    covariance[kept, kept] <- if (isTRUE(specification$bounded)) {
      bounded_sandwich(design, theta[kept], fit$tuning[[1L]])
    } else {
      median_sandwich(design, theta[kept], specification$control)
    }
  }
  covariance
}

# For equations sum(x * score) = 0, given each score's slope in its linear predictor and variance.
# `variances` may be a function of the rows' hat values.
sandwich <- function(x, slopes, variances) {
  basis <- orthonormalise(x * sqrt(slopes))
  if (is.function(variances)) variances <- variances(rowSums(basis$rows^2))
  crossprod(tcrossprod(x %*% basis$map * sqrt(variances), basis$map))
}

# Depth sees only the direction of each row of the design. So the deepest fit varies much as an L1
# fit does whose rows are scaled to unit length, in coordinates where they point evenly in all
# directions.
median_sandwich <- function(design, theta, control) {
  model <- regression_model(design)
  p <- length(theta)
  if (nrow(model$x) <= p) {
    return(NaN)
  }
  residuals <- as.vector(model_residuals(model, theta, control))
  lengths <- sqrt(rowSums(spherical_form(model$x)$rows^2))
  weights <- ifelse(lengths > 0, 1 / lengths, 0)
  shares <- pmin(2 * weights / stats::median(weights[weights > 0]), 1)^2
  spreads <- relative_spreads(residuals, spanning_basis(design$x), shares)
  densities <- densities_at_zero(residuals / spreads, p)
  if (is.null(densities)) {
    return(0)
  }
  sandwich(model$x, weights * densities / spreads, weights^2 / 4)
}

# Tukey's median varies much as the spatial median does, in coordinates where the data are round.
location_sandwich <- function(fit) {
  data <- fit$specification$data
  control <- fit$specification$control
  d <- ncol(data)
  if (d == 1L) {
    design <- list(x = matrix(1, nrow(data)), y = data)
    return(matrix(median_sandwich(design, fit$coefficients, control)))
  }
  offsets <- shift_columns(data, fit$coefficients)
  # On a heap the median sticks or jumps, which no slope describes.
  heaped <- any(apply(data, 2L, function(x) max(tabulate(match(x, x)))) > nrow(data) / 4)
  if (heaped || nrow(data) <= 2L * d || length(flat_of(data, control)$columns) < d) {
    return(NULL)
  }
  form <- spherical_form(offsets)
  lengths <- sqrt(rowSums(form$rows^2))
  signs <- unit_rows(form$rows)
  nearness <- 1 / pmax(lengths, stats::quantile(lengths[lengths > 0], 0.1))
  slope <- diag(sum(nearness), d) - crossprod(signs * sqrt(nearness))
  crossprod(signs %*% solve(slope, form$root)) * nrow(data) / (nrow(data) - d)
}

bounded_sandwich <- function(design, theta, tuning) {
  rows <- bounded_rows(design, theta, tuning)
  # The fit absorbs a share of each score's variance, which the family's law puts back.
  variances <- function(hats) (rows$scores^2 + hats * rows$variances) / rows$repeats
  sandwich(design$x, rows$slopes, variances)
}

# For each row of a bounded GLM: its score, the slope of that in the linear predictor, the variance
# that it would have unclipped, and the number of observations that it stands for.
bounded_rows <- function(design, theta, tuning) {
  eta <- predictors_at(design, theta)
  scores <- bounded_scores(design, eta, tuning)
  if (is.null(scores)) stop_invalid_means()
  moments <- response_moments(design, eta, tuning)
  information <- score_information(moments, tuning)
  repeats <- design$weights / tuning$precision
  # A quarter of one row's standard error, if the model has room, smooths over the clipping.
  slopes <- information
  for (size in 0.25 / 4^(0:5)) {
    step <- size * pmin(sqrt(moments$variance), abs(moments$mean)) / abs(moments$slope)
    step <- pmin(step, size * pmax(abs(eta), 1))
    ends <- lapply(c(-1, 1), function(side) bounded_scores(design, eta + side * step, tuning))
    if (all(lengths(ends) > 0L)) {
      slopes <- na_to_zero((ends[[1L]] - ends[[2L]]) / (2 * step))
      break
    }
  }
  # A clipped row has a negative slope. Raising it must not steepen the equations as a whole.
  raised <- pmax(slopes, information / 100)
  list(
    scores = scores, slopes = raised * max(sum(slopes) / sum(raised), 0.5), repeats = repeats,
    variances = information * tuning$repeats * tuning$leverage
  )
}

# Coordinates in which the rows, of full rank, point evenly in all directions (Tyler's), from the
# origin or from a `centre` that is found with them. Returns the new `rows`, and `root`, which takes
# steps in them back.
spherical_form <- function(rows, centre = FALSE) {
  d <- ncol(rows)
  if (centre) rows <- shift_columns(rows, colMeans(rows))
  start <- orthonormalise(rows)$rows
  root <- crossprod(start, rows)
  rows <- start
  for (step in seq_len(30L)) {
    lengths <- sqrt(rowSums(rows^2))
    nearness <- 1 / pmax(lengths, 1e-6 * stats::median(lengths[lengths > 0]))
    signs <- rows * nearness
    # The ridge keeps the map regular where most rows lie in a flat, as those of a factor do.
    factor <- chol(crossprod(signs) * d / sum(signs^2) + diag(0.05, d)) / sqrt(1.05)
    if (centre) rows <- shift_columns(rows, colSums(signs) / sum(nearness))
    rows <- rows %*% backsolve(factor, diag(d))
    root <- factor %*% root
    balanced <- !centre || sum(colMeans(signs)^2) < 1e-4
    if (balanced && sum((factor - diag(d))^2) < 1e-3) break
  }
  list(rows = rows, root = root)
}
