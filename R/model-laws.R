# The law of a GLM's response, as far as bounded scores need it. Each takes points `at`, and the
# response's mean and variance, and gives
#   below     P(Y <= at)
#   deficit   E[mean - Y; Y <= at]
# A count with more variance than its mean allows is a multiple of a Poisson count, and a proportion
# has as many trials as its variance implies.
response_laws <- list(
  poisson = function(at, mean, variance) {
    rate <- mean^2 / variance
    count <- floor(at * rate / mean)
    list(below = stats::ppois(count, rate), deficit = mean * stats::dpois(count, rate))
  },
  binomial = function(at, mean, variance) {
    trials <- pmax(round(mean * (1 - mean) / variance), 1)
    count <- floor(at * trials)
    list(
      below = stats::pbinom(count, trials, mean),
      deficit = (1 - count / trials) * mean * stats::dbinom(count, trials, mean)
    )
  },
  negative_binomial = function(at, mean, variance) {
    size <- mean / pmax(variance / mean - 1, 1e-8)
    count <- floor(at)
    list(
      below = stats::pnbinom(count, size, mu = mean),
      deficit = (1 + count / size) * mean * stats::dnbinom(count, size, mu = mean)
    )
  },
  gamma = function(at, mean, variance) {
    shape <- mean^2 / variance
    scaled <- at / mean * shape
    list(below = stats::pgamma(scaled, shape), deficit = mean * stats::dgamma(scaled, shape + 1))
  },
  inverse_gaussian = function(at, mean, variance) {
    shape <- mean^2 / variance
    ratio <- pmax(at / mean, 1e-300)
    root <- sqrt(shape / ratio)
    mirrored <- exp(pmin(2 * shape + stats::pnorm(-root * (ratio + 1), log.p = TRUE), 0))
    list(below = stats::pnorm(root * (ratio - 1)) + mirrored, deficit = 2 * mean * mirrored)
  },
  normal = function(at, mean, variance) {
    spread <- sqrt(variance)
    score <- (at - mean) / spread
    list(below = stats::pnorm(score), deficit = spread * stats::dnorm(score))
  }
)

# The mean of Y - mean, once that is clipped to [-limit, limit].
clipped_mean <- function(law, limit, mean, variance) {
  low <- response_laws[[law]](mean - limit, mean, variance)
  high <- response_laws[[law]](mean + limit, mean, variance)
  limit * (1 - high$below - low$below) + low$deficit - high$deficit
}

law_name <- function(family, y) {
  by_family <- c(
    binomial = "binomial", quasibinomial = "binomial", poisson = "poisson",
    quasipoisson = "poisson", `Negative Binomial` = "negative_binomial", Gamma = "gamma",
    inverse.gaussian = "inverse_gaussian", gaussian = "normal", `mu(1-mu)` = "binomial",
    mu = "poisson", constant = "normal"
  )
  name <- by_family[c(sub("[(].*", "", family$family), family$varfun)]
  if (any(y < 0)) "normal" else c(name[!is.na(name)], "gamma")[[1L]]
}

# How a design with one response varies about its mean:
#   law          a name in `response_laws`
#   precision    divides each variance
#   repeats      multiplies each influence. Weights on whole responses count rows, not trials.
#   grain        the gap between possible responses, or 0
#   dispersion   "known", or whether to find it from the law's "quantiles" or from "moments"
response_noise <- function(design) {
  y <- design$y[, 1L]
  law <- law_name(design$family, y)
  is_whole <- function(values) all(abs(values - round(values)) <= 1e-6)
  discrete <- law %in% c("poisson", "binomial", "negative_binomial")
  single <- discrete && is_whole(y)
  precision <- if (single) 1 else design$weights
  counted <- discrete && is_whole(y * precision)
  quasi <- startsWith(design$family$family, "quasi")
  known <- counted && (!quasi || (single && law == "binomial"))
  continuous <- design$family$family %in% c("Gamma", "inverse.gaussian")
  list(
    law = law, precision = precision, grain = if (counted) 1 / precision else 0,
    repeats = if (single) design$weights / mean(design$weights) else 1,
    dispersion = if (known) "known" else if (continuous) "quantiles" else "moments"
  )
}
