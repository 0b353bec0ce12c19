set.seed(1)
base <- grid_matrix(40, 3, reach = 6)
y <- sample(-5:5, 40, TRUE)
queries <- rbind(base[1:3, ], 0, c(1, -1, 0))

# Each gives values that do not change when every column is moved and rescaled by `change`.
invariants <- list(
  exact = function(change) halfspace_depth(change(queries), change(base)),
  search = function(change) halfspace_depth(change(queries), change(base), control = searching()),
  planar = function(change) halfspace_depth(change(queries)[, -2], change(base)[, -2]),
  polished = function(change) halfspace_depth(change(queries), change(base), phi = phi_huber()),
  sparse = function(change) halfspace_depth(change(queries), change(base), space = space_sparse(1)),
  triangle = function(change) triangle_depth(change(queries)[, -2], change(base)[, -2]),
  regression = function(change) regression_depth(c(1, 0, 0), change(base)[, -2], y),
  glm = function(change) glm_depth(c(0.1, 0, 0), change(base)[, -2], y > 0, binomial),
  median = function(change) tukey_median(change(base)[, -2])$depth,
  line = function(change) deepest_regression(change(base)[, 1] ~ change(base)[, 3])$depth,
  bag = function(change) bag_plot(change(base)[, -2], plot = FALSE)$distance,
  test = function(change) {
    depth_test(change(base), within = c(change(queries)[5, ]), replicates = 19)$p.value
  }
)

changes <- list(
  `an offset of 1e9` = function(data) data / 3 + 1e9,
  `scales from 1e-150 to 1e150` = function(data) data %*% diag(c(1e-150, 1, 1e150))
)

for (name in names(changes)) {
  test_that(paste(name, "changes no depth"), {
    errors <- vapply(invariants, function(f) max(abs(f(changes[[name]]) - f(identity))), double(1))
    expect_equal(errors[errors > 1e-4], errors[0])
  })

  test_that(paste(name, "changes little in the general estimates"), {
    data <- changes[[name]](base)
    control <- searching(0.5)
    expect_near(
      tukey_median(data, control = control)$depth, tukey_median(base, control = control)$depth, 0.03
    )
    fit <- function(data) deepest_regression(y ~ data[, -2], control = control)$depth
    expect_near(fit(data), fit(base), 0.06)
    scatter <- function(data) covariance_depth(cov(data[, -2]) / 2, data[, -2])
    expect_near(scatter(data), scatter(base), 1e-9)
    expect_near(
      deepest_covariance(data[, -2], control = control)$depth,
      deepest_covariance(base[, -2], control = control)$depth,
      0.06
    )
  })
}

test_that("one outlier at 1e300 counts as any far point does", {
  set.seed(2)
  data <- gaussian_matrix(40, 3)
  with_outlier <- list(
    function(data) halfspace_depth(queries / 9, data),
    function(data) halfspace_depth(queries / 9, data, control = searching()),
    function(data) halfspace_depth(queries[, 1:2] / 9, data[, 1:2]),
    function(data) halfspace_depth(queries / 9, data, phi = phi_normal()),
    function(data) triangle_depth(queries[, 1:2] / 9, data[, 1:2]),
    function(data) regression_depth(c(0, 0.1, 0.2), data[, 1:2], data[, 3]),
    function(data) glm_depth(c(0, 0.1, 0.2), data[, 1:2], rep_len(0:2, 41), poisson),
    function(data) covariance_depth(diag(0.5, 2), data[, 1:2], center = 0),
    function(data) influence_depth(data),
    function(data) coef(tukey_median(data[, 1:2])),
    function(data) deepest_regression(data[, 3] ~ data[, 1])$depth,
    function(data) depth_contours(data[, 1:2], 0.1, plot = FALSE)$x,
    function(data) depth_outliers(data[, 1:2])$outlier,
    function(data) depth_outliers(data, control = quickly())$outlier[41]
  )
  for (ray in list(c(1, -2, 3), c(1, 0, 0))) {
    for (compute in with_outlier) {
      expect_near(compute(rbind(data, 1e300 * ray)), compute(rbind(data, 1e7 * ray)), 1e-4)
    }
    spoilt <- rbind(data, 1e300 * ray)
    expect_near(coef(tukey_median(spoilt, control = quickly())), 0, 0.6)
    expect_near(coef(deepest_regression(spoilt[, 3] ~ spoilt[, 1:2], control = quickly())), 0, 0.8)
    expect_near(deepest_covariance(spoilt[, 1:2], control = quickly())$covariance, diag(2), 1.5)
  }
})

test_that("constant and duplicated columns add nothing", {
  padded <- function(data) cbind(data, 7, data[, 1], data[, 2] - data[, 3] / 3)
  for (phi in list(phi_indicator(), phi_huber(rectified = TRUE))) {
    expect_near(
      halfspace_depth(padded(queries), padded(base), phi = phi),
      halfspace_depth(queries, base, phi = phi),
      1e-6
    )
    expect_near(
      regression_depth(y ~ padded(base), phi = phi), regression_depth(y ~ base, phi = phi), 1e-6
    )
  }
  flat <- function(data) cbind(data[, 1:2, drop = FALSE], 7, data[, 1] / 3 + data[, 2])
  median <- tukey_median(flat(base))
  expect_equal(
    c(median$depth, coef(median)),
    c(tukey_median(base[, 1:2])$depth, flat(rbind(coef(tukey_median(base[, 1:2])))))
  )
  expect_equal(
    counts(triangle_depth(flat(queries), flat(base))),
    counts(triangle_depth(queries[, 1:2], base[, 1:2]))
  )
  expect_equal(
    counts(covariance_depth(cov(flat(base)) / 2, flat(base))),
    counts(covariance_depth(cov(base[, 1:2]) / 2, base[, 1:2]))
  )
  expect_near(
    deepest_covariance(flat(base), control = quickly())$depth,
    deepest_covariance(base[, 1:2])$depth,
    0.1
  )
  expect_equal(
    sum(is.na(coef(deepest_glm(y > 0 ~ flat(base), family = binomial, control = quickly())))), 2
  )
  expect_false(any(depth_outliers(flat(base), control = quickly())$outlier))
})

test_that("one row, or equal rows, have depth 1 at their place and 0 elsewhere", {
  for (n in c(1, 6)) {
    for (d in c(1, 2, 5)) {
      data <- matrix(3, n, d)
      for (method in c("auto", "search", "exact", "sap", "mm")) {
        depth <- halfspace_depth(rbind(rep(3, d), 4), data, control = depth_control(method))
        expect_equal(as.numeric(depth), c(1, 0))
      }
      expect_equal(
        as.numeric(halfspace_depth(data, phi = phi_normal(), r = min(d, 2))), rep(0.5^min(d, 2), n)
      )
      expect_equal(as.numeric(halfspace_depth(data, space = space_sparse(1))), rep(1, n))
      expect_equal(as.numeric(influence_depth(0 * data)), 1)
      expect_equal(as.numeric(covariance_depth(list(diag(0, d), diag(d)), data)), c(1, 0))
      expect_equal(as.numeric(covariance_depth(list(diag(0, d), diag(d)), data, rank = 1)), c(1, 0))
      expect_equal(as.numeric(meta_depth(diag(d), data, 1 + 0 * data)), 0)
      expect_equal(
        unlist(tukey_median(data)[c("coefficients", "depth")], use.names = FALSE), c(rep(3, d), 1)
      )
      expect_equal(composite_depth(data, within = region_box(0, 9), control = quickly())$depth, 1)
      expect_equal(deepest_covariance(data)$depth, 1)
      expect_equal(depth_test(data, within = rep(3, d), replicates = 9)$p.value, 1)
      response <- rep(2, n)
      for (compute in formula_functions()[1:4]) {
        expect_equal(as.numeric(compute(response ~ data, NULL)), 1)
      }
    }
    point <- matrix(3, n, 2)
    expect_equal(unique(depth_contours(point, plot = FALSE)$x), 3)
    expect_equal(bag_plot(point, plot = FALSE)$distance, double(n))
  }
  expect_equal(as.numeric(triangle_depth(rbind(c(3, 3), 4), matrix(3, 6, 2))), c(1, 0))
})

test_that("fewer rows than columns have their simplex's depths", {
  set.seed(3)
  wide <- gaussian_matrix(5, 9)
  few_rows <- "tukeyfy_warning_few_rows"
  expect_warning(median <- tukey_median(wide, control = quickly()), class = few_rows)
  expect_equal(median$depth, 1 / 5)
  expect_equal(counts(triangle_depth(wide[1, ], wide)), choose(4, 2))
  expect_equal(counts(covariance_depth(diag(9), wide)), 0)
  expect_equal(counts(regression_depth(double(10), wide, 1:5)), 0)
  expect_warning(fit <- deepest_regression(1:5 ~ wide, control = quickly()), class = few_rows)
  expect_equal(fit$depth, 1)
  expect_true(halfspace_depth(colMeans(wide), wide, phi = phi_huber(rectified = TRUE)) > 0.05)
})

test_that("collinear data have a bag that is a segment", {
  bag <- bag_plot(cbind(c(1:9, 50), c(1:9, 50) / 3), plot = FALSE)
  expect_equal(c(nrow(bag$bag), which(bag$outlier)), c(2, 10))
})
