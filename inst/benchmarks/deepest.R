# Deepest estimates against mrfDepth's, on 500 points of which 50 are outliers. Both are scored by
# the same strong search, in observations.
strong <- depth_control("search", effort = 30, seed = 2)

medians <- function(d) {
  data <- matrix(rexp(500 * d), 500) + 8 * (1:500 <= 50)
  time <- seconds(fit <- tukey_median(data, control = one_thread()))
  scores <- 500 * halfspace_depth(
    rbind(coef(fit), mrfDepth::hdepthmedian(data)$median), data,
    control = strong
  )
  c(seconds = time, reported = 500 * fit$depth, tukeyfy = scores[[1]], mrfDepth = scores[[2]])
}

regressions <- function(p) {
  x <- gaussian_matrix(500, p)
  y <- 1 + rowSums(x) + rnorm(500) - 20 * (1:500 <= 50)
  x <- x + 10 * (1:500 <= 50)
  time <- seconds(fit <- deepest_regression(y ~ x, control = one_thread()))
  both <- unname(rbind(coef(fit), mrfDepth::rdepthmedian(cbind(x, y))$deepest))
  scores <- 500 * regression_depth(both, x, y, control = strong)
  c(seconds = time, reported = 500 * fit$depth, tukeyfy = scores[[1]], mrfDepth = scores[[2]])
}

report("Tukey median", lapply(c(`d = 5` = 5, `d = 10` = 10, `d = 20` = 20), medians))
report("Deepest regression", lapply(c(`p = 2` = 2, `p = 5` = 5, `p = 10` = 10), regressions))

# Gaussian data, and the count that each estimate reports.
large <- function(estimate, n, d) {
  data <- data.frame(gaussian_matrix(n, d))
  time <- seconds(fit <- estimate(data))
  c(seconds = time, reported = n * fit$depth)
}
median_of <- function(data) tukey_median(data, control = one_thread())
regression_of <- function(data) {
  data$y <- rowSums(data) + rnorm(nrow(data))
  deepest_regression(y ~ ., data, control = one_thread())
}
covariance_of <- function(data) deepest_covariance(data, control = one_thread())

report("Large data", list(
  `Median, 10,000 x 5` = large(median_of, 1e4, 5),
  `Median, 100,000 x 5` = large(median_of, 1e5, 5),
  `Line, 100,000 rows` = large(regression_of, 1e5, 1),
  `Regression, 10,000 x 5` = large(regression_of, 1e4, 5),
  `Regression, 100,000 x 5` = large(regression_of, 1e5, 5),
  `Covariance, 1,000 x 10` = large(covariance_of, 1000, 10)
))

planar <- cbind(rexp(10000), rnorm(10000))
report("Bagplot of 10,000 points", list(
  c(seconds = seconds(bag_plot(planar, plot = FALSE, control = one_thread())))
))
