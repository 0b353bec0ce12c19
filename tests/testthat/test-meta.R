meta_oracle <- function(sigma, residuals, variances) {
  t(vapply(seq_along(variances), function(i) {
    total <- sigma + variances[[i]]
    as.vector(solve(total) %*% (tcrossprod(residuals[i, ]) - total) %*% solve(total))
  }, double(length(sigma))))
}

test_that("meta depth follows the paper's influences, with moderators in either form", {
  set.seed(1)
  x <- rnorm(40)
  variances <- replicate(40, crossprod(gaussian_matrix(5, 2)) / 20, simplify = FALSE)
  coef <- matrix(c(1, 0.5, -1, 0), 2)
  residuals <- gaussian_matrix(40, 2)
  y <- cbind(1, x) %*% coef + residuals
  influences <- meta_oracle(diag(0.4, 2), residuals, variances)

  depth <- meta_depth(diag(0.4, 2), y, variances, x = x, coef = coef)
  expect_equal(counts(depth), counts(influence_depth(influences[, -2])))
  expect_equal(counts(depth), recount(influences, direction_of(depth)))
  designs <- lapply(x, function(value) kronecker(diag(2), cbind(1, value)))
  expect_equal(
    meta_depth(diag(0.4, 2), y, simplify2array(variances), x = designs, coef = c(coef)), depth
  )
  smooth <- meta_depth(diag(0.4, 2), y, variances, x = x, coef = coef, phi = phi_normal())
  expect_equal(as.numeric(smooth), polished_value(influences, direction_of(smooth), pnorm))
})

test_that("the default mean is generalised least squares", {
  set.seed(2)
  y <- rnorm(30)
  variances <- runif(30)
  mean <- weighted.mean(y, 1 / (0.3 + variances))
  above <- sum((y - mean)^2 >= 0.3 + variances)
  expect_equal(counts(meta_depth(0.3, y, variances)), min(above, 30 - above))
})

test_that("the periodontal trials of Berkey and others recount", {
  skip_if_not_installed("metadat")
  trials <- metadat::dat.berkey1998
  y <- matrix(trials$yi, ncol = 2, byrow = TRUE)
  variances <- lapply(split(trials[c("v1i", "v2i")], trials$trial), function(v) {
    unname(as.matrix(v))
  })
  sigma <- matrix(c(0.007, 0.0095, 0.0095, 0.026), 2) / 2
  depth <- meta_depth(list(sigma, 100 * sigma), y, variances, coef = c(0.35, -0.34))
  influences <- meta_oracle(sigma, sweep(y, 2, c(0.35, -0.34)), variances)
  expect_equal(counts(depth), c(recount(influences, direction_of(depth)), 0))
})

test_that("studies that do not fit together are refused", {
  expect_tukeyfy_error(meta_depth(1, 1:4, c(1, 1, 1)), "shape", "3 rows")
  expect_tukeyfy_error(meta_depth(1, 1:3, c(1, -1, 1)), "value", "`variances`")
  expect_tukeyfy_error(meta_depth(0, 1:3, c(1, 0, 1)), "value", "study 2")
})
