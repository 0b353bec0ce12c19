# What residuals say about the noise of a median regression: its size, how that changes from row to
# row, and its density at zero.

# The sizes of residuals, less the `used` smallest, which a fit of that rank may pass through.
free_sizes <- function(residuals, used) {
  sizes <- sort.int(abs(unname(residuals)), method = "quick")
  sizes[seq_along(sizes) > used]
}

# The standard deviation of normal noise with the same median size. Where most residuals are zero,
# a higher quantile stands in for the median.
robust_scale <- function(residuals, used = 0L) {
  sizes <- free_sizes(residuals, used)
  if (length(sizes) == 0L) {
    return(NaN)
  }
  shares <- c(0.5, 0.75, 0.9)
  places <- (length(sizes) - 1) * shares + 1
  scales <- (sizes[floor(places)] + sizes[ceiling(places)]) / 2 / stats::qnorm((1 + shares) / 2)
  c(scales[scales > 0], 0)[[1L]]
}

# Each row's spread, relative to that of a typical row. The logarithm of the residuals' sizes is
# fitted by the orthonormal columns of `basis`, and by a row's distance from the centre, which sees
# noise that grows at both ends. The fit is shrunk to a constant unless the data insist on it.
relative_spreads <- function(residuals, basis, weights) {
  n <- length(residuals)
  scale <- robust_scale(residuals, ncol(basis))
  if (!isTRUE(scale > 0)) {
    return(rep(1, n))
  }
  sizes <- abs(residuals) / scale
  # The rows that a fit passes through say nothing of their spread, but further ties do.
  if (sum(sizes == 0) <= ncol(basis)) weights <- weights * (sizes > 0)
  logs <- log(pmin.int(sizes, 20) + 0.05)
  logs <- logs - sum(weights * logs) / sum(weights)
  features <- cbind(1, basis, sqrt(rowSums(basis^2)))
  fit <- stats::.lm.fit(features * sqrt(weights), logs * sqrt(weights))
  spare <- sum(weights) - fit$rank
  explained <- sum(fit$effects[seq_len(fit$rank)]^2)
  chance <- (fit$rank + 1) * sum(fit$residuals^2) / spare
  if (fit$rank == 1L || spare < fit$rank || explained <= chance) {
    return(rep(1, n))
  }
  kept <- seq_len(fit$rank)
  fitted <- drop(features[, fit$pivot[kept], drop = FALSE] %*% fit$coefficients[kept])
  seen <- range(logs[weights > 0])
  exp((1 - chance / explained) * pmin.int(pmax.int(fitted, seen[1L]), seen[2L]))
}

# Each row's density of noise at zero, up to a factor, from residuals that are alike in spread, left
# by a fit of rank `used`. A kernel on a row's own residual sees any pattern but is noisy, so it is
# drawn to the mean of all rows where few lie in its window.
relative_densities <- function(residuals, used) {
  scale <- robust_scale(residuals, used)
  if (!isTRUE(scale > 0)) {
    return(1)
  }
  width <- 1.5 * scale * (length(residuals) - used)^(-1 / 3)
  inside <- sum(stats::dnorm(free_sizes(residuals, used) / width)) / stats::dnorm(0)
  trust <- inside / (inside + 5 * used)
  kernel <- stats::dnorm(residuals / width)
  1 - trust + trust * kernel / mean(kernel)
}

# An orthonormal basis of the columns of `x`, which may be dependent.
spanning_basis <- function(x) {
  decomposition <- qr(x, tol = 1e-12)
  qr.qy(decomposition, diag(1, nrow(x), decomposition$rank))
}
