test_that("covariance depth is brute-force depth of the squares, along a symmetric direction", {
  set.seed(1)
  for (i in repeats(10)) {
    data <- grid_matrix(14, 2)
    sigma <- matrix(c(2, 1, 1, 1), 2)
    influences <- scatter_influences(sigma, data)
    depth <- covariance_depth(sigma, data, center = 0)
    expect_equal(counts(depth), brute_force_count(influences[, -2]))
    expect_equal(counts(depth), recount(influences, direction_of(depth)))
    expect_true(isSymmetric(matrix(direction_of(depth), 2)))
  }
})

test_that("rank 1 takes the better sign over all vectors", {
  set.seed(2)
  data <- gaussian_matrix(80, 2) %*% matrix(c(2, 1, 0, 1), 2)
  vectors <- sphere_grid(2, 20000)
  for (sigma in list(cov(data) / 10, cov(data) / 2, 3 * cov(data))) {
    above <- rowSums(t(data %*% vectors)^2 >= colSums(vectors * sigma %*% vectors))
    depth <- covariance_depth(sigma, data, center = 0, rank = 1)
    expect_equal(counts(depth), min(above, 80 - above))
    expect_equal(counts(depth), recount(scatter_influences(sigma, data), direction_of(depth)))
    expect_gte(counts(depth), counts(covariance_depth(sigma, data, center = 0)))
  }
})

test_that("polished covariance depth matches its formula", {
  set.seed(3)
  data <- gaussian_matrix(60, 3)
  influences <- scatter_influences(diag(3), scale(data, scale = FALSE))
  for (rank in list(NULL, 1)) {
    for (standardize in c(TRUE, FALSE)) {
      depth <- covariance_depth(
        diag(3), data,
        rank = rank, phi = phi_normal(), standardize = standardize
      )
      expect_equal(
        as.numeric(depth), polished_value(influences, direction_of(depth), pnorm, standardize)
      )
    }
  }
})

test_that("covariance depth is affine invariant", {
  set.seed(4)
  data <- gaussian_matrix(90, 2)
  map <- matrix(c(1e4, 3, -2, 1e-3), 2)
  expect_equal(
    counts(covariance_depth(crossprod(map) / 2, data %*% map + 7)),
    counts(covariance_depth(diag(2) / 2, data))
  )
})

test_that("many variables take the factored path, and still recount", {
  skip_if_slow()
  set.seed(5)
  data <- gaussian_matrix(5000, 15)
  depth <- covariance_depth(diag(0.8, 15), data, center = 0, control = depth_control(effort = 0.2))
  expect_equal(counts(depth), recount(scatter_influences(diag(0.8, 15), data), direction_of(depth)))
  expect_lt(as.numeric(depth), 0.27)
})

test_that("one variable takes a vector of variances", {
  expect_equal(counts(covariance_depth(c(0.5, 4, 20), -3:3)), c(1, 4, 0))
})

test_that("matrices that are no scatter are refused", {
  expect_tukeyfy_error(covariance_depth(matrix(1:4, 2), faithful), "value", "symmetric")
  expect_tukeyfy_error(covariance_depth(diag(c(1, -1)), faithful), "value", "semi-definite")
  expect_tukeyfy_error(covariance_depth(diag(3), faithful), "shape", "2 x 2")
  expect_tukeyfy_error(covariance_depth(diag(2), faithful, rank = 2), "argument", "`rank`")
  expect_tukeyfy_error(covariance_depth(diag(2), faithful, rank = 1, r = 2), "combination")
})
