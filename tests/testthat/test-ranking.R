large_samples <- function(n = 1500) {
  list(
    gaussian = gaussian_matrix(n, 4),
    skewed = matrix(rexp(n * 7), n) %*% diag(10^(-3:3)),
    heavy = gaussian_matrix(n, 5) / abs(rnorm(n))^3,
    counts = matrix(rpois(n * 4, 2), n) + 0,
    shifted = round(gaussian_matrix(n, 4), 1) + 1e6,
    coded = replace(gaussian_matrix(n, 4), sample(4 * n, 60), 9999999),
    wide = gaussian_matrix(n, 11)
  )
}

test_that("a large sample's directions recount, and its counts are near the full search's", {
  set.seed(1)
  for (data in large_samples()) {
    queries <- rbind(data[1:16, ], (data[1:8, ] + data[9:16, ]) / 2)
    avx2 <- ncol(data) != 5
    depth <- halfspace_depth(queries, data, control = depth_control(avx2 = avx2))
    recounts <- vapply(seq_len(24), function(k) {
      influences <- location_influences(queries[k, ], data)
      recount(influences * (abs(influences) > 1e-9), depth_direction(depth)[k, ])
    }, 0)
    expect_equal(counts(depth), recounts)
    full <- depth_details(halfspace_depth(queries, data, control = searching(0.3)))
    expect_lte(mean(counts(depth) - full$count), 0.5)
    expect_true(all(depth_details(depth)$lower <= full$count))
  }
})

test_that("in three dimensions it is never below the exact depth, and seldom far above", {
  set.seed(2)
  data <- cbind(rexp(6000), gaussian_matrix(6000, 2))
  truth <- counts(halfspace_depth(data[1:30, ], data, control = exactly()))
  excess <- counts(halfspace_depth(data[1:30, ], data)) - truth
  expect_gte(min(excess), 0)
  expect_lte(mean(excess), 1)
})

test_that("a count depends neither on the other queries nor on threads", {
  set.seed(3)
  data <- gaussian_matrix(700, 5)
  ranked <- counts(halfspace_depth(data, control = quickly(threads = 2)))
  for (k in c(1, 350, which.max(ranked))) {
    alone <- halfspace_depth(data[k, ], data, control = quickly(threads = 1))
    expect_identical(counts(alone), ranked[k])
  }
})

test_that("vertices of a large sample's hull, and points outside it, are exact", {
  set.seed(4)
  data <- gaussian_matrix(800, 6)
  queries <- rbind(data[1:60, ], 1.3 * data[1:60, ], 1e9)
  found <- depth_details(halfspace_depth(queries, data, control = quickly()))
  full <- depth_details(halfspace_depth(queries, data, control = searching(0.1)))
  plain <- full$count == rep(1:0, c(60, 61))
  expect_gt(sum(plain), 30)
  expect_equal(found$count[plain], full$count[plain])
  expect_true(all(found$exact[plain]))
  expect_true(all(found$lower <= full$count))
})

test_that("a large sample in a flat, or in tight clumps, keeps its depths", {
  set.seed(5)
  data <- gaussian_matrix(900, 4)
  flat <- cbind(data, rowSums(data))
  expect_near(halfspace_depth(flat[1:9, ], flat), halfspace_depth(data[1:9, ], data), 1.5 / 900)
  expect_equal(counts(halfspace_depth(flat[1, ] / 9 + c(0, 0, 0, 0, 1e-6), flat)), 0)

  clumps <- gaussian_matrix(5, 4)[rep(1:5, 180), ] + 1e-9 * data
  expect_near(
    counts(halfspace_depth(clumps[1:5, ], clumps)),
    counts(halfspace_depth(clumps[1:5, ], clumps, control = searching())), 1
  )
})

test_that("many coefficient vectors of a large regression recount, and are near the full search", {
  set.seed(6)
  x <- cbind(gaussian_matrix(5000, 2), rbinom(5000, 1, 0.3))
  y <- round(x[, 1] + rnorm(5000))
  coef <- rbind(0, sweep(gaussian_matrix(5, 4) / 4, 2, c(0, 1, 0, 0), "+"))
  depth <- regression_depth(coef, x, y)
  for (k in 1:6) {
    influences <- regression_influences(coef[k, ], x, y)
    expect_equal(recount(influences, depth_direction(depth)[k, ]), counts(depth)[k])
  }
  expect_near(depth, regression_depth(coef, x, y, control = searching(0.3)), 0.003)
  expect_identical(counts(regression_depth(coef[4, ], x, y)), counts(depth)[4])
})

test_that("the widest kernels agree with those for AVX2", {
  set.seed(7)
  for (d in c(3, 8, 9, 14, 21, 37)) {
    data <- gaussian_matrix(131, d) + 0.1
    first_run <- function() counts(halfspace_depth(double(d), data, control = searching(1e-6)))
    expect_near(first_run(), withr::with_envvar(c(TUKEYFY_NO_AVX512 = "true"), first_run()), 1)
  }
})
