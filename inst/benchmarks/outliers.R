# The rows that depth_outliers() flags, beside robustbase::covMcd() at the same nominal rate.
both_rules <- function(data) {
  mcd <- robustbase::covMcd(data)
  cbind(
    depth_outliers(data, control = one_thread(effort = 0.2))$outlier,
    mahalanobis(data, mcd$center, mcd$cov) > qchisq(1 - 1 / 512, ncol(data))
  )
}

# A fifth of the rows, with a tenth of the spread, at twice the radius that holds 99.9% of the rest.
with_cluster <- function(n, d) {
  data <- gaussian_matrix(n, d)
  cluster <- seq_len(n / 5)
  data[cluster, ] <- data[cluster, ] / 10 + 2 * sqrt(qchisq(0.999, d) / d)
  data
}

flag_rates <- function(n, d) {
  rates <- function(draw, rows = seq_len(n)) {
    100 * rowMeans(replicate(ceiling(1000 / n), colMeans(both_rules(draw())[rows, ])))
  }
  rates <- c(
    rates(function() gaussian_matrix(n, d)), rates(function() matrix(rexp(n * d), n)),
    rates(function() exp(gaussian_matrix(n, d))),
    rates(function() with_cluster(n, d), seq_len(n / 5))
  )
  setNames(rates, rbind(c("Gaussian", "exponential", "lognormal", "cluster"), "MCD"))
}

shapes <- list(c(20, 2), c(200, 2), c(50, 5), c(200, 5), c(35, 10), c(100, 10), c(200, 20))
names(shapes) <- vapply(shapes, paste, "", collapse = " x ")
report("Rows flagged, in percent", lapply(shapes, function(shape) flag_rates(shape[1], shape[2])))

data <- gaussian_matrix(2000, 4)
report("Outliers of 2,000 x 4 on two threads, in seconds", list(seconds = c(
  projection = seconds(depth_outliers(data)), bag = seconds(depth_outliers(data, method = "bag"))
)))
