# By duality a fit is best if its signs are within [-1, 1], balance, and agree with its residuals.
expect_least_deviations <- function(x, y) {
  fit <- l1_fit(x, y, depth_control())
  residuals <- as.vector(y - x %*% na_to_zero(fit$coefficients))
  expect_equal(fit$residuals, residuals, tolerance = 1e-7)
  expect_lte(max(abs(fit$signs)), 1 + 1e-7)
  expect_lte(max(abs(crossprod(x, fit$signs)) / pmax(colSums(abs(x)), 1e-300)), 1e-9)
  expect_equal(fit$signs * fit$residuals, abs(fit$residuals))
  expect_identical(fit$residuals[fit$rows], double(sum(!is.na(fit$coefficients))))
  invisible(fit)
}

test_that("the L1 fit is the best of all fits through p rows", {
  x <- cbind(1, as.matrix(stackloss[1:12, 1:2]))
  y <- stackloss$stack.loss[1:12]
  losses <- utils::combn(12, 3, function(rows) {
    sum(abs(y - x %*% na_to_zero(qr.coef(qr(x[rows, ]), y[rows]))))
  })
  expect_equal(sum(abs(expect_least_deviations(x, y)$residuals)), min(losses))
})

test_that("the L1 fit copes with ties, factors and dependent columns", {
  set.seed(1)
  for (trial in 1:40) {
    n <- sample(c(3, 10, 60, 400), 1)
    x <- cbind(1, matrix(sample(0:2, n * 4, TRUE), n), diag(5)[sample(5, n, TRUE), ])
    expect_least_deviations(x, rpois(n, 1) / 10)
  }
  fit <- expect_least_deviations(model.matrix(~feed, chickwts), chickwts$weight)
  expect_equal(sum(abs(fit$residuals)), with(chickwts, {
    sum(abs(weight - ave(weight, feed, FUN = median)))
  }))
  expect_identical(l1_fit(matrix(0, 3, 1), 1:3, depth_control())$coefficients, NA_real_)
  expect_identical(l1_fit(matrix(0, 3, 0), 1:3, depth_control())$residuals, c(1, 2, 3))
})

test_that("the L1 fit ignores units and the size of an outlier", {
  x <- model.matrix(mpg ~ ., mtcars)
  fit <- expect_least_deviations(x, mtcars$mpg)
  units <- 10^seq(-100, 100, by = 20)
  y <- mtcars$mpg + 1e200 * (fit$residuals == max(fit$residuals))
  moved <- l1_fit(scale_columns(x, units), y, depth_control())
  expect_equal(moved$coefficients * units, fit$coefficients)
})
