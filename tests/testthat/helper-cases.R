# Random cases with their right answers, which the tests and tools/stress.R share.

# A quasi-likelihood model whose responses stray outside the range of its means, with the scores
# taken straight from the family.
random_glm <- function(n = 15) {
  falling <- structure(class = "link-glm", list(
    linkfun = function(mu) -log(mu), linkinv = function(eta) exp(-eta),
    mu.eta = function(eta) -exp(-eta), valideta = function(eta) TRUE, name = "falling"
  ))
  named <- c("identity", "log", "sqrt", "inverse", "1/mu^2", "logit", "probit", "cloglog")
  links <- c(lapply(named, stats::make.link), lapply(c(1 / 3, 2), stats::power), list(falling))
  link <- sample(links, 1)[[1]]
  variance <- sample(c("constant", "mu", "mu^2", "mu^3", "mu(1-mu)"), 1)
  family <- eval(call("quasi", quote(link), variance), list(link = link), asNamespace("stats"))
  x <- sample(0:20, n, TRUE)
  ends <- family$linkfun(stats::runif(2, 0.02, 0.98))
  coef <- c(ends[1], diff(ends) / 20)
  eta <- coef[1] + coef[2] * x
  mu <- family$linkinv(eta)
  y <- round(mu + stats::rnorm(n, sd = 0.5), 1)
  if (stats::runif(1) < 0.3) y <- pmin(pmax(y, 0), 1)
  weights <- stats::runif(n, 0.5, 2)
  scores <- weights * (y - mu) * family$mu.eta(eta) / family$variance(mu)
  list(
    design = list(x = cbind(1, x), y = cbind(y), weights = weights, family = family),
    coef = coef, scores = scores,
    depth = function(...) glm_depth(coef, x, y, family, weights = weights, ...),
    count = function() brute_force_count(sign(scores) * cbind(1, x))
  )
}
