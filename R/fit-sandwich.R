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

bounded_sandwich <- function(design, theta, tuning) {
  rows <- bounded_rows(design, theta, tuning)
  basis <- orthonormalise(design$x * sqrt(rows$slopes))
  # The fit absorbs a share of each score's variance, which the family's law puts back.
  hats <- rowSums(basis$rows^2) / rows$repeats
  variances <- (rows$scores^2 + hats * rows$variances) / rows$repeats
  # Negative slopes flatten the equations in their own directions, by a third for rare outcomes.
  shares <- na_to_zero(rows$signed_slopes / rows$slopes)
  flattening <- eigen(crossprod(basis$rows * shares, basis$rows), symmetric = TRUE)
  map <- basis$map %*% scale_columns(flattening$vectors, 1 / sqrt(pmax(flattening$values, 0.5)))
  sandwich(design$x, map, variances)
}

# For each row of a bounded GLM: its score, the slope of that in the linear predictor, the variance
# that it would have unclipped, and the number of observations that it stands for. A clipped row's
# signed slope is negative, and is raised to serve as a weight.
bounded_rows <- function(design, theta, tuning) {
  eta <- predictors_at(design, theta)
  scores <- bounded_scores(design, eta, tuning)
  if (is.null(scores)) stop_invalid_means()
  moments <- response_moments(design, eta, tuning)
  information <- score_information(moments, tuning)
  repeats <- design$weights / tuning$precision
  # A quarter of one row's standard error smooths over the clipping. Near the end of the mean's
  # range, scores bend too fast for that.
  reach <- pmin(sqrt(moments$variance), 0.4 * room_of_means(moments, tuning))
  slopes <- information
  for (size in 0.25 / 4^(0:5)) {
    step <- size * reach / abs(moments$slope)
    step <- pmin(step, size * pmax(abs(eta), 1))
    ends <- lapply(c(-1, 1), function(side) bounded_scores(design, eta + side * step, tuning))
    if (all(lengths(ends) > 0L)) {
      slopes <- na_to_zero((ends[[1L]] - ends[[2L]]) / (2 * step))
      break
    }
  }
  list(
    scores = scores, signed_slopes = slopes, slopes = pmax(slopes, information / 100),
    repeats = repeats, variances = information * tuning$repeats * tuning$leverage
  )
}
