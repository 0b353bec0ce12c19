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
  log_size <- log_score_size(design, eta)
  signs <- sign(model_residuals(linked_model(design), coef, control))
  log_size[signs == 0] <- -Inf
  log_size <- pmin(pmax(log_size, -1e300), 1e300)
  if (is_step(problem$phi) && problem$r == 1L) {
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

# The response on the scale of the link. Whether that rises or falls, the score has the sign of this
# less eta. A response at or beyond the end of the link's range lies far beyond any predictor.
linked_response <- function(design) {
  y <- design$y
  linked <- suppressWarnings(design$family$linkfun(as.vector(y)))
  if (design$family$link %in% c("log", "sqrt")) linked[y < 0] <- -Inf
  if (anyNA(linked)) {
    stop_tukeyfy("value", "The response `y` is outside the range of the link of `family`.")
  }
  matrix(pmin(pmax(linked, -far_beyond), far_beyond), nrow(y), dimnames = dimnames(y))
}

far_beyond <- 1e301

linked_model <- function(design) {
  regression_model(list(x = design$x, y = linked_response(design), offset = design$offset))
}

log_score_size <- function(design, eta) {
  log(design$weights) + log_unit_score(design$family, design$y, eta)
}

log_unit_score <- function(family, y, eta) {
  if (is_binomial(family) && family$link %in% names(link_distributions)) {
    log_binomial_score(link_distributions[[family$link]](eta), y)
  } else if (family$link == "log" && !is_binomial(family)) {
    log_exponential_score(family, y, eta)
  } else {
    log_plain_score(family, y, eta)
  }
}

# For links that neither saturate nor overflow, and whose means can be out of range.
log_plain_score <- function(family, y, eta) {
  mu <- suppressWarnings(family$linkinv(eta))
  valid <- function(check, values) is.null(check) || isTRUE(check(values))
  if (!all(is.finite(mu)) || !valid(family$valideta, eta) || !valid(family$validmu, mu)) {
    stop_tukeyfy("mean", "The coefficients give means outside the range that `family` allows.")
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
log_distance <- function(a, b) pmax(a, b) + log(-expm1(-abs(a - b)))

log_binomial_score <- function(hazards, y) {
  log_distance(log(y) + hazards$success, log1p(-y) + hazards$failure)
}

# Far out, a variance function is a power of the mean, so its logarithm is extended linearly.
log_exponential_score <- function(family, y, eta) {
  log_variance <- function(eta) log(family$variance(exp(eta)))
  near <- pmin(pmax(eta, -200), 200)
  power <- log_variance(near + 0.5) - log_variance(near - 0.5)
  residual <- ifelse(y < 0, log(exp(pmin(eta, 700)) + abs(y)), log_distance(log(abs(y)), eta))
  residual + eta - log_variance(near) - power * (eta - near)
}
