test_that("it is ddalpha's simplicial depth", {
  skip_if_not_installed("ddalpha")
  set.seed(1)
  for (d in 2:5) {
    data <- gaussian_matrix(15, d)
    queries <- gaussian_matrix(70, d) / 2
    depth <- simplicial_depth(queries, data)
    expect_equal(as.numeric(depth), ddalpha::depth.simplicial(queries, data, exact = TRUE))
    expect_true(all(depth_details(depth)$exact))
  }
})

test_that("closed and flat simplices count as brute force says, in any units", {
  set.seed(2)
  for (i in repeats(24)) {
    d <- 1 + i %% 4
    data <- grid_matrix(7, d, reach = 1)
    holds <- function(rows) brute_force_count(data[rows, , drop = FALSE]) > 0
    holding <- sum(combn(7, d + 1, holds))
    expect_equal(counts(simplicial_depth(double(d), data)), holding)
    expect_equal(counts(simplicial_depth(rep(0.7, d), data / 10 + 0.7)), holding)
    units <- 10^seq(-90, 90, length.out = d)
    expect_equal(counts(simplicial_depth(units, sweep(data + 1, 2, units, "*"))), holding)
  }
})

test_that("the smooth form matches its formula, and triangle depth in the plane", {
  set.seed(3)
  data <- gaussian_matrix(9, 3)
  coordinates <- combn(9, 4, function(rows) solve(rbind(t(data[rows, ]), 1), c(0.1, 0, 0, 1)))
  scores <- apply(pnorm(coordinates), 2, prod)
  for (phi in list(phi_normal(), phi_custom(pnorm, dnorm))) {
    expect_equal(as.numeric(simplicial_depth(c(0.1, 0, 0), data, phi = phi)), mean(scores))
  }
  expect_equal(
    as.numeric(simplicial_depth(cars, phi = phi_logistic(5))),
    as.numeric(triangle_depth(cars, phi = phi_logistic(5)))
  )
})

test_that("a sample of simplices is within its standard error, and the same for every query", {
  set.seed(4)
  data <- gaussian_matrix(30, 3)
  queries <- gaussian_matrix(70, 3) / 2
  exact <- simplicial_depth(queries, data, simplices = 10, control = exactly())
  sampled <- simplicial_depth(queries, data, simplices = 4000)
  expect_near(sampled, exact, 4 * sqrt(max(exact) / 4000))
  expect_false(any(depth_details(sampled)$exact))
  alone <- simplicial_depth(queries[67, ], data, simplices = 4000)
  expect_identical(counts(alone), counts(sampled)[67])
})

test_that("what forms no simplices is refused, and a missing query has no depth", {
  expect_tukeyfy_error(simplicial_depth(diag(3)), "shape", "more rows")
  expect_tukeyfy_error(simplicial_depth(trees, phi = phi_indicator("half")), "combination")
  expect_tukeyfy_error(simplicial_depth(quakes, control = exactly()), "hopeless")
  expect_equal(is.na(simplicial_depth(rbind(c(NA, 1, 1), 1), unname(trees))), c(TRUE, FALSE))
})

test_that("coordinates that overflow are an error, not a depth of NaN", {
  set.seed(9)
  data <- rbind(-1e300, scale_columns(gaussian_matrix(4, 3), c(1, 1, 1e-140)))
  expect_tukeyfy_error(simplicial_depth(data[1, ], data, phi = phi_huber()), "value", "overflow")
})
