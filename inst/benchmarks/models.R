# One query at n = 1,000 on one thread, for the models that no peer offers.
x <- gaussian_matrix(1000, 39)
binary <- rbinom(1000, 1, plogis(x[, 1]))
events <- rpois(1000, exp(x[, 1]))
slopes <- c(0, 1, double(38))
control <- one_thread()

with_each_phi <- function(depth) {
  phis <- list(
    indicator = phi_indicator(), huber = phi_huber(), slab = phi_slab(), normal = phi_normal()
  )
  vapply(phis, function(phi) seconds(depth(phi = phi, control = control)), double(1))
}

report("Other models, in seconds", lapply(list(
  `Poisson GLM, p = 40` = function(...) glm_depth(slopes, x, events, poisson, ...),
  `logistic GLM, p = 40` = function(...) {
    suppressWarnings(glm_depth(slopes, x, binary, binomial, ...))
  },
  `regression, p = m = 10` = function(...) {
    regression_depth(matrix(0, 10, 10), x[, 1:9], x[, 10:19], ...)
  },
  `covariance, m = 20` = function(...) covariance_depth(diag(0.8, 20), x[, 1:20], ...),
  `covariance of rank 1, m = 20` = function(...) {
    covariance_depth(diag(0.45, 20), x[, 1:20], rank = 1, ...)
  },
  `r = 3, d = 20` = function(...) halfspace_depth(double(20), x[, 1:20], r = 3, ...)
), with_each_phi))
