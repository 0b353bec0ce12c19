test_that("exact depth equals brute force on integer grids, for both tie rules", {
  set.seed(1)
  slow <- identical(Sys.getenv("NOT_CRAN"), "true") && !nzchar(Sys.getenv("TUKEYFY_INSTRUMENTED"))
  results <- vapply(repeats(if (slow) 2400 else 200), function(i) {
    d <- c(1, 2, 2, 2, 3, 3, 3, 4)[i %% 8 + 1]
    data <- grid_matrix(sample(c(20, 20, 13, 8)[d], 1), d, reach = sample(3, 1))
    query <- if (i %% 3 == 0) data[1, ] else sample(-1:1, d, TRUE) / 2
    influences <- 2 * location_influences(query, data)
    zero <- sum(rowSums(influences != 0) == 0)
    truth <- brute_force_count(influences)
    # As decimals, which no double holds exactly.
    full <- halfspace_depth(query / 10 + 3, data / 10 + 3, control = exactly(avx2 = i %% 5 > 0))
    # And as whole numbers, whose zeros have no rounding error at all.
    half <- halfspace_depth(query, data, phi = phi_indicator("half"), control = exactly())
    c(
      counts(full) - truth, counts(half) - (truth - zero / 2),
      recount(influences, direction_of(full)) - truth, depth_details(full)$lower - truth
    )
  }, double(4))
  expect_equal(which(colSums(results != 0) > 0), integer())
})

test_that("opposite points on an axis cannot both be left out", {
  data <- cbind(c(2, 0, -2, 0, 0, 1, 1), c(0, 2, 0, 2, -1, 2, 1))
  for (columns in list(1:2, 2:1)) expect_equal(counts(halfspace_depth(c(0, 0), data[, columns])), 2)
})

test_that("exact regression depth equals brute force, with zero residuals and tied x", {
  set.seed(2)
  for (i in repeats(100)) {
    x <- grid_matrix(11, i %% 2 + 1)
    y <- sample(-2:2, 11, TRUE)
    coef <- sample(-1:1, ncol(x) + 1, TRUE)
    truth <- brute_force_count(sign(y - drop(cbind(1, x) %*% coef)) * cbind(1, x))
    depth <- regression_depth(coef * c(0.3, rep(3, ncol(x))), x / 10, 0.3 * y, control = exactly())
    expect_equal(counts(depth), truth)
  }
})

test_that("the exact methods improve on a poor search, and agree with ddalpha", {
  skip_if_not_installed("ddalpha")
  set.seed(3)
  for (size in list(c(300, 2), c(120, 3), c(45, 4), c(24, 5), c(16, 7))) {
    data <- if (size[2] == 4) grid_matrix(size[1], 4) else gaussian_matrix(size[1], size[2])
    queries <- rbind(data[1:2, ], data[3:6, ] / 4)
    expect_equal(
      as.numeric(halfspace_depth(queries, data, control = exactly(effort = 1e-6))),
      ddalpha::depth.halfspace(queries, data, exact = TRUE)
    )
  }
})

test_that("regression depth agrees with mrfDepth for one and two predictors", {
  skip_if_not_installed("mrfDepth")
  set.seed(4)
  for (p in 1:2) {
    x <- gaussian_matrix(50, p)
    y <- rnorm(50)
    coef <- gaussian_matrix(8, p + 1) / 3
    expect_equal(
      as.numeric(regression_depth(coef, x, y)), mrfDepth::rdepth(cbind(x, y), coef)$depthZ
    )
  }
})

test_that("the least-squares line of starsCYG has depth 10/47", {
  skip_if_not_installed("robustbase")
  expect_equal(as.numeric(regression_depth(log.light ~ log.Te, robustbase::starsCYG)), 10 / 47)
})

test_that("all of iris is exact by default, in any units", {
  flowers <- as.matrix(iris[1:4])
  depth <- halfspace_depth(flowers)
  expect_true(all(depth_details(depth)$exact))
  for (unit in c(10, 1e-9, 1e9)) {
    expect_identical(counts(halfspace_depth(flowers * unit)), counts(depth))
  }
})

test_that("one dimension counts the smaller side, ties included", {
  set.seed(5)
  values <- round(rnorm(500), 1)
  queries <- c(-80:80 * 0.05, values[1:20])
  truth <- vapply(round(queries, 2), function(q) min(sum(values <= q), sum(values >= q)), double(1))
  expect_equal(counts(halfspace_depth(queries, values)), truth)
})

test_that("many points in a plane through the query do not stall the proof", {
  set.seed(6)
  data <- rbind(cbind(gaussian_matrix(300, 2), 0, 0), cbind(0, 0, gaussian_matrix(30, 2)))
  in_plane <- function(points) counts(halfspace_depth(c(0, 0), points))
  truth <- in_plane(data[1:300, 1:2]) + in_plane(data[301:330, 3:4])
  expect_equal(counts(halfspace_depth(rep(0, 4), data, control = exactly())), truth)
})

test_that("sparse data take no more work than dense data, in any coordinates", {
  set.seed(13)
  for (i in repeats(6)) {
    data <- gaussian_matrix(45, 5) * (runif(225) < 0.4)
    details <- lapply(list(data, data %*% gaussian_matrix(5, 5)), function(data) {
      depth_details(influence_depth(data, control = exactly()))
    })
    expect_equal(details[[1]]$count, details[[2]]$count)
    expect_lt(max(details[[1]]$evaluations, details[[2]]$evaluations), 1e6)
  }
})

test_that("opposite points cancel, so symmetric data are exact at once", {
  set.seed(14)
  half <- gaussian_matrix(200, 9)
  rest <- gaussian_matrix(12, 9)
  data <- rbind(half, -3 * half, 0) + 5
  depth <- halfspace_depth(rep(5, 9), data, control = exactly())
  expect_equal(counts(depth), 201)
  depth <- halfspace_depth(rep(5, 9), rbind(data, rest + 5), control = exactly())
  expect_equal(counts(depth), 201 + counts(influence_depth(rest, control = exactly())))
})

test_that("auto returns to the search where no direction is much better than another", {
  set.seed(15)
  half <- gaussian_matrix(200, 4)
  data <- rbind(half, 1e-4 * gaussian_matrix(200, 4) - half)
  expect_silent(depth <- influence_depth(data))
  details <- depth_details(depth)
  expect_equal(details[c("exact", "method")], data.frame(exact = FALSE, method = "search"))
  expect_equal(recount(data, direction_of(depth)), details$count)
})

test_that("hull vertices and outside points are proven in any dimension", {
  set.seed(7)
  data <- exp(2 * gaussian_matrix(200, 15))
  vertex <- data[which.max(data %*% rnorm(15)), ]
  details <- depth_details(halfspace_depth(rbind(vertex, -1, deparse.level = 0), data))
  expect_equal(details$count, c(1, 0))
  expect_true(all(details$exact))

  # Outside a facet by far less than single precision can show.
  simplex <- rbind(diag(12), 0, matrix(runif(600) / 13, 50))
  details <- depth_details(halfspace_depth(rep(1 / 12, 12) + c(1e-9, double(11)), simplex))
  expect_equal(details$count, 0)
})

test_that("a shallow point is exact in high dimensions", {
  # Two nested simplices hold the origin, and a halfspace can cut one corner off each.
  simplex <- rbind(diag(40), -1)
  details <- depth_details(
    halfspace_depth(double(40), rbind(simplex, 2 * simplex), control = exactly())
  )
  expect_equal(c(details$lower, details$count), c(2, 2))
})

test_that("lower <= true <= count for every method and bound", {
  set.seed(8)
  for (i in repeats(20)) {
    data <- if (i %% 2) gaussian_matrix(50, 4) else grid_matrix(50, 4)
    queries <- rbind(data[1:3, ], data[4:6, ] / 4)
    truth <- counts(halfspace_depth(queries, data, control = exactly()))
    free <- depth_details(halfspace_depth(queries, data, control = searching(0.01)))
    more <- depth_details(
      halfspace_depth(queries, data, control = searching(0.01, bounds = "more"))
    )
    expect_true(all(free$lower <= more$lower & more$lower <= truth & truth <= free$count))
    expect_identical(more$exact, more$lower == more$count)
  }
  expect_gt(sum(more$lower), sum(free$lower))
})

test_that("a time limit returns the proven interval with a warning", {
  set.seed(9)
  for (size in list(c(400, 7), c(300, 25))) {
    data <- gaussian_matrix(size[1], size[2])
    expect_warning(
      depth <- halfspace_depth(double(size[2]), data, control = exactly(time_limit = 0.05)),
      class = "tukeyfy_warning_time_limit"
    )
    details <- depth_details(depth)
    expect_false(details$exact || details$converged)
    expect_true(details$lower >= 1 && details$lower < details$count)
  }
})

test_that("a generous time limit changes nothing", {
  set.seed(10)
  data <- gaussian_matrix(90, 4)
  expect_identical(
    counts(halfspace_depth(data / 3, data, control = exactly(time_limit = 600))),
    counts(halfspace_depth(data / 3, data, control = exactly()))
  )
})

test_that("a hopeless request says so", {
  set.seed(11)
  expect_tukeyfy_error(
    halfspace_depth(double(20), gaussian_matrix(500, 20), control = exactly()),
    "hopeless",
    "time_limit"
  )
})

test_that("auto follows its documented rule", {
  set.seed(12)
  method <- function(n, d) depth_details(halfspace_depth(double(d), gaussian_matrix(n, d)))$method
  expect_equal(method(20000, 2), "exact")
  limits <- c(5000, 400, 70, 30, 25, 25)
  for (d in 3:8) {
    expect_equal(c(method(limits[d - 2], d), method(limits[d - 2] + 1, d)), c("exact", "search"))
  }
})
