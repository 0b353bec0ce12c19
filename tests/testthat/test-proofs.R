test_that("proofs on tight clumps agree with exact arithmetic", {
  set.seed(1)
  expect_equal(Filter(function(trial) !oracle_trials$clumps(), repeats(150)), integer())
})

test_that("the oracle for clumps agrees with brute force, and decides most of them", {
  set.seed(2)
  rows <- grid_matrix(9, 3, reach = 200)
  expect_equal(general_position_count(rows), brute_force_count(rows))
  expect_lt(mean(is.na(replicate(20, general_position_count(random_clumps(4, 3, 1e10, 9))))), 0.5)
})

test_that("a residual that whitening makes look like rounding proves nothing", {
  set.seed(5)
  for (trial in repeats(40)) {
    # Three lines leave one direction in which the offsets alone decide.
    rows <- random_clumps(4, 3, 1e10, 12)
    normal <- svd(rows)$v[, 4]
    plain <- min(recount(rows, normal), recount(rows, -normal))
    expect_lte(depth_details(influence_depth(rows))$lower, plain)
  }
})

test_that("the centre of a regular polygon has half of the vertices on each side", {
  set.seed(3)
  expect_equal(Filter(function(trial) !oracle_trials$polygon(), repeats(200)), integer())
  for (n in c(4, 6, 12, 100)) {
    angle <- 2 * pi * seq_len(n) / n
    circle <- cbind(cos(angle), sin(angle))
    expect_equal(tukey_median(circle)$depth, 0.5)
    expect_equal(counts(halfspace_depth(c(0, 0), rbind(circle, 9 * circle, c(1, 2)))), n)
  }
})

test_that("tiny values that are meant do not tie", {
  # The query lies below the edge from the first point to the second.
  for (height in c(1e-10, 1e-25, 1e-200)) {
    data <- cbind(c(-1.5, 1.5, 0.3, -0.4, 0.2), c(height, height, 0.7, 1.1, 2.3))
    expect_equal(counts(halfspace_depth(c(0, 0), data)), 0)
  }
  set.seed(4)
  for (d in 2:3) {
    data <- cbind(exp(-80 * runif(40)^3), gaussian_matrix(40, d - 1))
    expect_equal(counts(halfspace_depth(data))[which.min(data[, 1])], 1)
  }
})
