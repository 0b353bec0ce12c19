test_that("the planar median is the centroid of the deepest region, on tied data too", {
  set.seed(1)
  for (i in repeats(40)) {
    data <- if (i %% 4) grid_matrix(sample(4:14, 1), 2) else gaussian_matrix(9, 2)
    fit <- tukey_median(data / 10 + 5)
    count <- round(fit$depth * nrow(data))
    if (count < nrow(data)) expect_equal(nrow(region_by_enumeration(data, count + 1)), 0)
    corners <- unique(round(region_by_enumeration(data, count), 10))
    corners <- corners[rev(chull(corners)), , drop = FALSE]
    # The mean of a fan of triangles' centroids, by area.
    areas <- vapply(seq_len(nrow(corners)), function(k) {
      det(rbind(corners[k, ] - corners[1, ], corners[k %% nrow(corners) + 1, ] - corners[1, ]))
    }, double(1))
    middles <- sweep(
      corners + corners[c(seq_len(nrow(corners))[-1], 1), ], 2, corners[1, ], "+"
    ) / 3
    expected <- if (sum(areas) > 1e-8) {
      colSums(areas * middles) / sum(areas)
    } else {
      colMeans(apply(corners, 2, range))
    }
    expect_near(10 * (coef(fit) - 5), expected, 1e-7)
    expect_true(fit$exact)
    expect_equal(tukey_median(data)$depth, fit$depth)
  }
})

test_that("a median on an axis keeps its depth", {
  data <- cbind(c(0, 0, 0, -1, 2, 3), c(-2, 1, 3, 0, 1.2, 9))
  fit <- tukey_median(data)
  expect_equal(fit$depth, tukey_median(data + 1000)$depth)
})

test_that("swapping or rescaling columns moves the planar median accordingly", {
  set.seed(2)
  for (data in list(as.matrix(faithful), grid_matrix(200, 2), round(gaussian_matrix(80, 2), 1))) {
    median <- coef(tukey_median(data))
    expect_equal(coef(tukey_median(data[, 2:1])), rev(median))
    expect_near(coef(tukey_median(data %*% diag(c(1e-7, -3e5)))) / c(1e-7, -3e5), median, 1e-9)
  }
})

test_that("the deepest line is the best of all two-point lines", {
  set.seed(3)
  for (i in repeats(60)) {
    n <- sample(3:25, 1)
    data <- if (i %% 2) grid_matrix(n, 2, 3) / 10 + 2 else gaussian_matrix(n, 2) / runif(n)
    x <- data[, 1] + (seq_len(n) == 1)
    y <- data[, 2]
    fit <- suppressWarnings(deepest_regression(y ~ x), "tukeyfy_warning")
    expect_equal(fit$depth, max(regression_depth(two_point_lines(x, y), x, y)))
    expect_true(fit$exact)
  }
})

test_that("the deepest line of starsCYG has depth 21/47", {
  skip_if_not_installed("robustbase")
  expect_equal(deepest_regression(log.light ~ log.Te, robustbase::starsCYG)$depth, 21 / 47)
})

test_that("the max-min solver comes within one observation of the exact maxima", {
  set.seed(4)
  data <- gaussian_matrix(100, 2) + rexp(200)
  expect_gte(tukey_median(data, control = searching(0.5))$depth, tukey_median(data)$depth - 0.011)
  line <- function(...) deepest_regression(data[, 2] ~ data[, 1], ...)$depth
  expect_gte(line(control = searching(0.5)), line() - 0.011)
})

test_that("a reported depth stands under a much stronger search", {
  skip_if_slow()
  set.seed(5)
  data <- matrix(rexp(3000), 300) + 8 * (1:300 <= 30)
  strong <- searching(30, seed = 99)
  median <- tukey_median(data)
  expect_near(median$depth, halfspace_depth(coef(median), data, control = strong), 0.01)
  expect_gt(median$depth, halfspace_depth(apply(data, 2, stats::median), data) + 0.02)
  fit <- deepest_regression(data[, 1] ~ data[, 2:6])
  expect_near(
    fit$depth, regression_depth(unname(coef(fit)), data[, 2:6], data[, 1], control = strong), 0.01
  )
})

# Each draws n observations, spoils the first `bad`, and returns the estimate's largest error.
recovery_errors <- list(
  location = function(n, bad, control) {
    data <- gaussian_matrix(n, 3) + 50 * (seq_len(n) <= bad)
    max(abs(coef(tukey_median(data, control = control))))
  },
  regression = function(n, bad, control) {
    x <- gaussian_matrix(n, 2)
    y <- 1 + x %*% c(2, -1) + rnorm(n) + 1000 * (seq_len(n) <= bad)
    max(abs(coef(deepest_regression(y ~ x, control = control)) - c(1, 2, -1)))
  },
  poisson = function(n, bad, control) {
    x <- gaussian_matrix(n, 2)
    y <- rpois(n, exp(2 + x %*% c(0.5, -0.3))) + 1000 * (seq_len(n) <= bad)
    max(abs(coef(deepest_glm(y ~ x, family = poisson, control = control)) - c(2, 0.5, -0.3)))
  },
  logistic = function(n, bad, control) {
    x <- rnorm(n)
    y <- rbinom(n, 1, plogis(x - 0.5)) * (seq_len(n) > bad)
    x <- x + 15 * (seq_len(n) <= bad)
    max(abs(coef(deepest_glm(y ~ x, family = binomial, control = control)) - c(-0.5, 1)))
  },
  covariance = function(n, bad, control) {
    data <- gaussian_matrix(n, 2) %*% chol(matrix(c(1, 0.5, 0.5, 1), 2))
    fit <- deepest_covariance(data * (1 + 50 * (seq_len(n) <= bad)), control = control)
    # Outliers raise every median of squares, so they leave only the shape as it was.
    estimate <- if (bad > 0) fit$covariance / mean(diag(fit$covariance)) else fit$covariance
    max(abs(estimate - c(1, 0.5, 0.5, 1)))
  }
)

for (name in names(recovery_errors)) {
  test_that(paste("the deepest", name, "estimate is consistent and robust"), {
    skip_if_slow()
    set.seed(6)
    error <- function(n, bad) mean(replicate(3, recovery_errors[[name]](n, bad, searching(0.3))))
    large <- error(2000, 0)
    expect_lt(large, 0.15)
    expect_lt(large, error(80, 0) / 1.5)
    expect_lt(error(600, 120), 0.5)
  })
}

test_that("the default phi does not reward coefficients that run off to infinity", {
  set.seed(7)
  x <- rnorm(150)
  responses <- list(binomial = rbinom(150, 1, plogis(2 * x)), poisson = rpois(150, exp(x - 1)))
  for (family in names(responses)) {
    y <- responses[[family]]
    fit <- deepest_glm(y ~ x, family = family, control = depth_control(effort = 0.3))
    expect_near(coef(fit), coef(glm(y ~ x, family)), 0.2)
    far <- rbind(outer(c(3, 30, 1000), coef(fit)), c(-50, 0), c(50, 0))
    expect_true(
      all(glm_depth(unname(far), x, y, family, phi = fit$specification$phi) < fit$depth - 0.003)
    )
  }
})

test_that("the Gaussian factor is where a large sample's depth peaks", {
  skip_if_slow()
  set.seed(8)
  data <- gaussian_matrix(30000, 3)
  depth <- covariance_depth(
    lapply(gaussian_factor(3) + c(-0.04, 0, 0.06), diag, 3), data,
    center = 0
  )
  expect_equal(which.max(depth), 2)
})

test_that("rank 1 has the deepest matrix of Chen, Gao and Ren", {
  set.seed(9)
  data <- gaussian_matrix(150, 2)
  fit <- deepest_covariance(data, center = 0, rank = 1, control = depth_control(effort = 0.1))
  expect_equal(fit$covariance, coef(fit) / qchisq(0.5, 1))
  expect_gte(fit$depth, covariance_depth(diag(qchisq(0.5, 1), 2), data, center = 0, rank = 1))
})

test_that("the median of rows that mostly lie on a line is as deep as any of them", {
  set.seed(12)
  for (run in repeats(30)) {
    x <- rlnorm(100, sdlog = 2)
    data <- cbind(x, 100 + one_of(100 * pi, -7 / 3) * (x + 10 * rnorm(100) * (runif(100) < 0.3)))
    expect_gte(tukey_median(data)$depth, max(halfspace_depth(data)))
  }
})

test_that("the median of heaped data is as deep as any row", {
  skip_if_not_installed("MASS")
  for (first in c("age", "lwt")) {
    data <- MASS::birthwt[c(first, "ptl", "ftv")]
    expect_gte(tukey_median(data)$depth, max(halfspace_depth(data)))
  }
})
