least_over_supports <- function(influences, s, depth) {
  min(combn(ncol(influences), s, function(support) depth(influences[, support, drop = FALSE])))
}

test_that("sparse depth of tied data equals brute force, under either tie rule", {
  set.seed(1)
  for (i in repeats(8)) {
    data <- grid_matrix(14, 5, reach = 1 + i %% 2)
    for (s in 1:3) {
      for (ties in c("full", "half")) {
        phi <- phi_indicator(ties)
        depth <- halfspace_depth(double(5), data, phi = phi, space = space_sparse(s))
        oracle <- function(rows) brute_force_count(rows, phi$tie_weight)
        expect_equal(counts(depth), least_over_supports(data, s, oracle))
        expect_true(depth_details(depth)$exact)
        expect_lte(sum(direction_of(depth) != 0), s)
      }
    }
  }
})

test_that("a sparse polished depth is the least over all supports, in any metric", {
  set.seed(2)
  data <- matrix(rexp(300), 60) %*% diag(1:5) - 2
  ranges <- function(rows) diag(apply(abs(rows), 2, max)^2, ncol(rows))
  for (standardize in list(TRUE, FALSE, ranges)) {
    depth <- function(rows, ...) {
      as.numeric(influence_depth(rows, phi = phi_tanh(2), standardize = standardize, ...))
    }
    expect_near(depth(data, space = space_sparse(2)), least_over_supports(data, 2, depth), 1e-7)
  }
})

test_that("beyond enumeration it never rises with s, recounts, and finds the telling columns", {
  set.seed(3)
  data <- gaussian_matrix(80, 150)
  telling <- c(7, 50, 99, 131)
  data[, telling] <- data[, telling] + 0.7
  depths <- lapply(1:5, function(s) {
    halfspace_depth(double(150), data, space = space_sparse(s), control = quickly())
  })
  expect_true(all(diff(unlist(depths)) <= 0))
  expect_lte(counts(depths[[4]]), counts(influence_depth(data[, telling])))
  expect_equal(recount(data, direction_of(depths[[4]])), counts(depths[[4]]))
  expect_false(depth_details(depths[[3]])$exact)
})

test_that("growth goes on across a plateau", {
  depth <- function(...) counts(covariance_depth(cov(iris[1:50, 1:4]) / 2, iris[1:50, 1:4], ...))
  expect_lte(depth(space = space_sparse(10)), depth())
})

test_that("the centre of a regular polygon ties as geometry says", {
  for (n in c(4, 8, 12)) {
    polygon <- cbind(cos(2 * pi * seq_len(n) / n), sin(2 * pi * seq_len(n) / n))
    expect_equal(counts(halfspace_depth(c(0, 0), polygon, space = space_sparse(1))), n / 2 + 1)
    # A triangle misses the centre if its corners lie within less than half a turn.
    missing <- n * choose(n / 2 - 1, 2)
    expect_equal(counts(simplicial_depth(c(0, 0), polygon)), choose(n, 3) - missing)
  }
})

test_that("columns of zeros are no directions", {
  data <- cbind(0, scale(trees), 0)
  depth <- function(rows) {
    as.numeric(influence_depth(rows, phi = phi_huber(rectified = TRUE), space = space_sparse(2)))
  }
  expect_equal(depth(data), depth(data[, 2:4]))
  expect_equal(counts(influence_depth(0 * data, space = space_sparse(2))), 31)
})

test_that("the exact method enumerates at any effort, or says that it is hopeless", {
  set.seed(4)
  data <- gaussian_matrix(40, 400)
  sparse <- function(rows, s, control) {
    depth_details(influence_depth(rows, space = space_sparse(s), control = control))
  }
  expect_false(sparse(data[, 1:12], 3, depth_control(effort = 1e-3))$exact)
  expect_equal(sparse(data[, 1:12], 3, exactly(1e-3))[1:4], sparse(data[, 1:12], 3, exactly())[1:4])
  expect_tukeyfy_error(sparse(rbind(data, -data), 5, exactly(0.01)), "hopeless")
})
