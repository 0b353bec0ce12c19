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

planar <- cbind(rexp(10000), rnorm(10000))
report("Bagplot of 10,000 points", list(
  c(seconds = seconds(bag_plot(planar, plot = FALSE, control = one_thread())))
))
