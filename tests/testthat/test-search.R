test_that("every direction recounts to its depth, on both kernel paths", {
  set.seed(1)
  for (i in repeats(60)) {
    d <- sample(2:14, 1)
    n <- sample(c(5, 37, 150, 300), 1)
    data <- if (i %% 2) gaussian_matrix(n, d) / abs(rnorm(n)) else grid_matrix(n, d)
    query <- colMeans(data[1:4, ])
    depth <- halfspace_depth(query, data, control = searching(0.2, avx2 = i %% 4 < 2))
    expect_equal(recount(location_influences(query, data), direction_of(depth)), counts(depth))
    expect_equal(sum(direction_of(depth)^2), 1)
  }
})

test_that("both kernel paths reach the brute-force minimum on small problems", {
  set.seed(2)
  for (i in repeats(25)) {
    data <- grid_matrix(20, 3, reach = 9)
    truth <- brute_force_count(data)
    for (avx2 in c(TRUE, FALSE)) {
      expect_equal(
        counts(halfspace_depth(c(0, 0, 0), data, control = searching(avx2 = avx2))), truth
      )
    }
  }
})

test_that("the search is never below ddalpha's exact depth, and nearly always on it", {
  skip_if_not_installed("ddalpha")
  set.seed(3)
  data <- gaussian_matrix(45, 4) + rexp(180)
  queries <- (data[1:15, ] + data[16:30, ] + data[31:45, ]) / 3
  truth <- round(45 * ddalpha::depth.halfspace(queries, data, exact = TRUE))
  found <- counts(halfspace_depth(queries, data, control = searching()))
  expect_true(all(found >= truth))
  expect_lte(sum(found - truth), 1)
})

test_that("the search beats thousands of random directions in high dimensions", {
  set.seed(4)
  data <- gaussian_matrix(300, 25)
  random <- min(colSums(data %*% gaussian_matrix(25, 5000) >= 0))
  for (avx2 in c(TRUE, FALSE)) {
    expect_lt(
      counts(halfspace_depth(rep(0, 25), data, control = searching(avx2 = avx2))), 0.75 * random
    )
  }
})

test_that("an ill-conditioned affine map costs no accuracy", {
  set.seed(5)
  data <- gaussian_matrix(200, 6)
  stretch <- 10^seq(-5, 5, length.out = 6) * qr.Q(qr(gaussian_matrix(6, 6)))
  plain <- counts(halfspace_depth(data[1:5, ] / 4, data))
  expect_near(counts(halfspace_depth(data[1:5, ] %*% stretch / 4, data %*% stretch)), plain, 1)
})

test_that("a halfspace that hugs a layer of tied values is found", {
  set.seed(6)
  data <- cbind(matrix(rpois(1600, 2), 400), rbinom(400, 1, 0.05))
  query <- c(2.1, 1.9, 2.1, 1.9, 0.001)
  expect_lte(counts(halfspace_depth(query, data)), sum(data[, 5]))
})

test_that("data in a flat have the depth they have within it", {
  set.seed(7)
  data <- gaussian_matrix(80, 3)
  embedding <- gaussian_matrix(3, 9)
  queries <- data[1:5, ] / 3
  inside <- halfspace_depth(queries %*% embedding + 5, data %*% embedding + 5)
  expect_equal(counts(inside), counts(halfspace_depth(queries, data)))
  expect_equal(counts(halfspace_depth(queries[1, ] %*% embedding + 1e-6, data %*% embedding)), 0)
})

test_that("with fewer rows than columns the data are a simplex", {
  set.seed(8)
  data <- gaussian_matrix(40, 300)
  depth <- halfspace_depth(rbind(data[1, ], colMeans(data), 0), data)
  expect_equal(counts(depth), c(1, 1, 0))
  expect_true(all(depth_details(depth)$exact))
})

test_that("more effort evaluates more directions and is no worse", {
  set.seed(9)
  data <- gaussian_matrix(400, 15)
  details <- do.call(rbind, lapply(c(0.05, 5), function(effort) {
    depth_details(halfspace_depth(rep(0, 15), data, control = searching(effort)))
  }))
  expect_gt(details$evaluations[2], 10 * details$evaluations[1])
  expect_lte(details$count[2], details$count[1])
})

test_that("ranking a sample agrees with asking for each point", {
  set.seed(10)
  data <- gaussian_matrix(120, 7)
  expect_identical(counts(halfspace_depth(data)), counts(halfspace_depth(data, data)))
})
