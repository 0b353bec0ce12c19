# The scores of a GLM, kept apart as a sign and the logarithm of a size. R's families clamp the mean
# and overflow for large linear predictors; this way neither part is lost.

# The n x m scores, up to a positive factor where the depth cannot see one.
glm_scores <- function(problem, coef, control) {
  design <- problem$design
  coef <- matrix(coef, ncol(design$x))
  if (is_least_squares(design$family)) {
    model <- regression_model(design[c("x", "y", "offset")])
    return(design$weights * model_residuals(model, coef, control))
  }
  eta <- linear_predictors(design, coef)
  signs <- score_signs(design, coef, control, eta)
  per_row <- is_step(problem$phi) && problem$r == 1L
  if (per_row && ncol(signs) == 1L) {
    return(signs)
  }
  log_size <- log_score_size(design, eta)
  log_size[signs == 0] <- -Inf
  log_size <- pmin(pmax(log_size, -1e300), 1e300)
  if (per_row) {
    log_size <- log_size - row_maxima(log_size)
  } else if (isTRUE(problem$standardize)) {
    log_size <- log_size - max(log_size)
  }
  signs * exp(pmin(pmax(log_size, -300), 300))
}

linear_predictors <- function(design, coef) {
  eta <- design$x %*% coef
  if (is.null(design$offset)) eta else eta + design$offset
}

# The n x m signs of the scores, with 0 where a response is fitted to within rounding.
score_signs <- function(design, coef, control, eta = linear_predictors(design, coef)) {
  family <- design$family
  mu <- valid_means(family, eta)
  signs <- sign(model_residuals(linked_model(design, eta), coef, control))
  if (family$link %in% c("identity", "log", "inverse", names(link_distributions))) {
    return(signs)
  }
  # Another link may turn back, so the family decides wherever rounding cannot.
  y <- design$y
  pull <- sign(y - mu) * sign(family$mu.eta(as.vector(eta)))
  clear <- which(signs != 0 & abs(y - mu) > 1e-8 * (abs(y) + abs(mu)) & pull != 0)
  replace(signs, clear, pull[clear])
}

# Beyond this linear predictor the log link's formulas are extended, not evaluated.
exponential_reach <- 60

within_reach <- function(eta) pmin(pmax(eta, -exponential_reach), exponential_reach)

valid_means <- function(family, eta) {
  eta <- as.vector(eta)
  if (anyNA(eta) || !is_allowed(family$valideta, eta)) stop_invalid_means()
  mu <- if (family$link == "log") exp(within_reach(eta)) else suppressWarnings(family$linkinv(eta))
  if (!all(is.finite(mu)) || !is_allowed(family$validmu, mu)) stop_invalid_means()
  if (!isTRUE(all(suppressWarnings(family$variance(mu)) >= 0))) stop_invalid_means()
  mu
}

stop_invalid_means <- function() {
  stop_tukeyfy("mean", "The coefficients give means outside the range that `family` allows.")
}

# Shaped as `eta`, and never NaN.
log_score_size <- function(design, eta) {
  y <- as.vector(design$y)
  log_size <- log_unit_score(design$family, y, pmin(pmax(as.vector(eta), -1e300), 1e300))
  eta[] <- log(design$weights) + log_size
  if (anyNA(eta)) stop_invalid_means()
  eta
}

log_unit_score <- function(family, y, eta) {
  binomial <- is_binomial(family) ||
    (identical(family$varfun, "mu(1-mu)") && all(y >= 0 & y <= 1))
  if (binomial && family$link %in% names(link_distributions)) {
    return(log_binomial_score(link_distributions[[family$link]](eta), y))
  }
  mu <- valid_means(family, eta)
  if (family$link == "log") {
    return(log_exponential_score(family, y, eta, mu))
  }
  log(abs(y - mu)) + log(abs(family$mu.eta(eta))) - log(family$variance(mu))
}

# For links that are quantile functions: the logarithms of mu' / mu and of mu' / (1 - mu).
hazards_of <- function(density, probability) {
  function(eta) {
    eta <- pmin(pmax(eta, -1e7), 1e7)
    log_density <- density(eta, log = TRUE)
    list(
      success = log_density - probability(eta, log.p = TRUE),
      failure = log_density - probability(eta, lower.tail = FALSE, log.p = TRUE)
    )
  }
}

link_distributions <- list(
  logit = hazards_of(stats::dlogis, stats::plogis),
  probit = hazards_of(stats::dnorm, stats::pnorm),
  cauchit = hazards_of(stats::dcauchy, stats::pcauchy),
  cloglog = function(eta) {
    rate <- exp(pmin(pmax(eta, -700), 700))
    list(success = log(rate) - rate - log(-expm1(-rate)), failure = eta)
  }
)

# log |exp(a) - exp(b)|
log_distance <- function(a, b) pmax(a, b) + log(-expm1(-na_to_zero(abs(a - b))))

# The logarithm of the sum, from those of the parts.
log_total <- function(a, b) pmax(a, b) + log1p(exp(-abs(a - b)))

log_binomial_score <- function(hazards, y) {
  log_distance(log(y) + hazards$success, log1p(-y) + hazards$failure)
}

# Far out, a variance function is a power of the mean, so its logarithm is extended linearly from
# `mu`, the nearest mean within reach.
log_exponential_score <- function(family, y, eta, mu) {
  log_variance <- log(family$variance(mu))
  beyond <- eta - within_reach(eta)
  if (any(beyond != 0)) {
    inner <- log(family$variance(mu * exp(-sign(beyond))))
    log_variance <- log_variance + (log_variance - inner) * abs(beyond)
  }
  residual <- ifelse(y < 0, log_total(log(abs(y)), eta), log_distance(log(abs(y)), eta))
  residual + (eta - log_variance)
}
