test_that("the composite depth of one point is that point's depth", {
  point <- c(Girth = 12, Height = 75, Volume = 25)
  expected <- as.numeric(halfspace_depth(point, trees))
  regions <- list(
    rev(point), region_box(point, point), region_linear(diag(3), point),
    region_custom(function(p) point)
  )
  for (region in regions) {
    fit <- composite_depth(trees, within = region, control = depth_control(effort = 0.1))
    expect_equal(c(fit$depth, coef(fit)), c(expected, point))
  }
  model <- glm(am ~ wt, binomial, mtcars)
  expect_equal(
    composite_depth(model, within = c(10, -3))$depth, as.numeric(glm_depth(model, coef = c(10, -3)))
  )
})

test_that("composite depth grows with the region", {
  regions <- list(
    c(30, -2, 0), c(wt = -2, qsec = 0), c(wt = -2), region_box(c(wt = -3), c(wt = -1)),
    region_box(lower = c(wt = -20)), NULL
  )
  depths <- vapply(
    regions, function(region) composite_depth(mpg ~ wt + qsec, mtcars, within = region)$depth, 0
  )
  expect_true(all(diff(depths) >= 0))
  expect_gt(depths[6], depths[3])
})

test_that("with the slope fixed, the maximum is that over all intercepts", {
  for (slope in c(2, 3.5, 5)) {
    lines <- cbind(cars$dist - slope * cars$speed, slope, deparse.level = 0)
    fit <- composite_depth(lm(dist ~ speed, cars), within = c(speed = slope))
    expect_equal(fit$depth, max(regression_depth(lines, cars$speed, cars$dist)))
    expect_identical(coef(fit)[["speed"]], slope)
  }
})

test_that("a location on a line or a circle matches a fine grid", {
  data <- scale(faithful)
  along <- seq(-2, 2, length.out = 801)
  fit <- composite_depth(data, within = region_linear(c(1, 1), 0.8))
  expect_equal(sum(coef(fit)), 0.8)
  expect_gte(fit$depth, max(halfspace_depth(cbind(along, 0.8 - along, deparse.level = 0), data)))
  fit <- composite_depth(data, within = region_custom(function(p) p / sqrt(sum(p^2))))
  expect_gte(fit$depth, max(halfspace_depth(t(sphere_grid(2, 800)), data)) - 1 / 272)
})

test_that("a box is respected, and one far from the data has depth 0", {
  fit <- composite_depth(trees, within = region_box(upper = c(Girth = 11)))
  expect_lte(coef(fit)[["Girth"]], 11)
  expect_equal(fit$depth, as.numeric(halfspace_depth(coef(fit), trees)))
  expect_gte(fit$depth, halfspace_depth(c(11, 72, 18), trees))
  expect_equal(composite_depth(trees, within = region_box(lower = 1000))$depth, 0)
})

test_that("several responses and GLMs take regions", {
  control <- depth_control(effort = 0.3)
  fit <- composite_depth(
    cbind(mpg, qsec) ~ wt, mtcars,
    within = c(`qsec:wt` = 0), control = control
  )
  expect_identical(coef(fit)["wt", "qsec"], 0)
  expect_equal(fit$depth, as.numeric(regression_depth(cbind(mpg, qsec) ~ wt, mtcars, coef(fit))))

  model <- glm(am ~ wt + hp, binomial, mtcars)
  restricted <- c(coef(glm(am ~ wt, binomial, mtcars)), hp = 0)
  fit <- composite_depth(model, within = c(hp = 0), control = control)
  expect_gte(fit$depth, glm_depth(model, coef = restricted))
  expect_lt(fit$depth, composite_depth(model, control = control)$depth)
})

test_that("a smooth phi is maximised too", {
  set.seed(1)
  data <- cbind(rexp(60), rnorm(60))
  depth <- function(point) {
    as.numeric(
      halfspace_depth(point, data, phi = phi_tanh(2), control = depth_control(effort = 0.1))
    )
  }
  best <- optim(colMeans(data), depth, control = list(fnscale = -1))$value
  expect_gte(tukey_median(data, phi = phi_tanh(2))$depth, best - 5e-4)
})

test_that("empty and malformed regions are refused", {
  expect_tukeyfy_error(region_box(1, 0), "region", "empty")
  expect_tukeyfy_error(region_linear(rbind(c(1, 1), c(2, 2)), c(1, 3)), "region", "empty")
  expect_tukeyfy_error(composite_depth(trees, within = region_box(c(Girth = 5), 4)), "region")
  expect_tukeyfy_error(composite_depth(trees, within = c(girth = 1)), "names", "girth")
  expect_tukeyfy_error(composite_depth(trees, within = 1:2), "shape", "3 parameters")
  expect_tukeyfy_error(composite_depth(trees, within = "Girth"), "argument", "`within`")
  expect_tukeyfy_error(composite_depth(trees, control = depth_control("sap")), "combination")
})

test_that("a region is searched within the flat that holds the data", {
  set.seed(13)
  parts <- data.frame(a = rnorm(50, 10), b = rnorm(50, 5))
  data <- transform(parts, total = a + b)
  inside <- halfspace_depth(c(10, 5), parts)[[1]]
  narrow <- region_box(c(total = 14.99), c(total = 15.01))
  for (within in list(c(a = 10), narrow, region_linear(c(1, 1, -1), 0))) {
    expect_gte(composite_depth(data, within = within)$depth, inside)
  }
  expect_equal(composite_depth(data, within = region_linear(c(1, 1, -1), 3))$depth, 0)
})
