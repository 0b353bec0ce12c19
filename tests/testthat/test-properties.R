random_problem <- function(i) {
  d <- sample(1:5, 1)
  n <- sample(c(3, 12, 30), 1)
  data <- if (i %% 2) gaussian_matrix(n, d) / runif(n) else grid_matrix(n, d)
  list(
    data = data, queries = rbind(data[1:2, , drop = FALSE], colMeans(data[1:2, , drop = FALSE]), 0)
  )
}

test_that("row order, affine maps and duplication leave exact depth alone", {
  set.seed(1)
  for (i in repeats(60)) {
    with(random_problem(i), {
      depth <- function(queries, data) {
        as.numeric(halfspace_depth(queries, data, control = exactly()))
      }
      expected <- depth(queries, data)
      expect_identical(depth(queries, data[sample(nrow(data)), , drop = FALSE]), expected)
      expect_identical(depth(queries, rbind(data, data)), expected)
      # Whole numbers keep the ties of a grid exact.
      shear <- diag(ncol(data)) + upper.tri(diag(ncol(data))) * sample(-3:3, ncol(data)^2, TRUE)
      if (i %% 2 == 0) expect_identical(depth(queries %*% shear + 9, data %*% shear + 9), expected)
      map <- random_affine_map(ncol(data))
      if (i %% 2 == 1) {
        expect_identical(depth(map(queries)[-3, , drop = FALSE], map(data)), expected[-3])
      }
    })
  }
})

test_that("regression depth is regression and affine equivariant", {
  set.seed(2)
  for (i in repeats(20)) {
    x <- gaussian_matrix(30, 2)
    y <- rt(30, 2)
    coef <- rnorm(3) / 4
    tilt <- rnorm(3)
    map <- gaussian_matrix(2, 2)
    moved <- regression_depth(
      -3 * c(coef[1] + tilt[1], solve(map, (coef + tilt)[-1])),
      x %*% map,
      -3 * (y + cbind(1, x) %*% tilt)
    )
    expect_equal(counts(moved), counts(regression_depth(coef, x, y)))
  }
})

test_that("a batch equals its single queries, on one thread or two", {
  set.seed(3)
  data <- gaussian_matrix(150, 7)
  queries <- data[1:6, ] / 3
  for (phi in list(phi_indicator(), phi_huber())) {
    depth <- function(queries, threads) {
      halfspace_depth(queries, data, phi = phi, control = quickly(threads = threads))
    }
    batch <- depth(queries, 2)
    expect_identical(depth(queries, 1), batch)
    for (k in c(1, 6)) expect_identical(depth(queries[k, ], 1), batch[k])
  }
})

test_that("threads within one large query change nothing", {
  set.seed(4)
  data <- gaussian_matrix(20000, 30)
  for (phi in list(phi_indicator(), phi_normal())) {
    depth <- function(threads) {
      halfspace_depth(rep(0.1, 30), data, phi = phi, control = quickly(threads = threads))
    }
    expect_identical(depth(1), depth(2))
  }
})

test_that("the seed in the control matters, and R's does not", {
  set.seed(5)
  data <- gaussian_matrix(100, 10)
  direction <- function(seed) {
    direction_of(halfspace_depth(double(10), data, control = quickly(seed = seed)))
  }
  first <- direction(1)
  withr::local_preserve_seed()
  rm(".Random.seed", envir = globalenv())
  expect_identical(direction(1), first)
  expect_false(identical(direction(2), first))
  expect_false(exists(".Random.seed", globalenv()))
})
