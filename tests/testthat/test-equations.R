set.seed(1)
time <- runif(150, 0, 10)
level <- replace(5 * exp(-0.3 * time) + rnorm(150, sd = 0.2), 1:20, 8)
decay <- function(theta) {
  share <- exp(-theta[["rate"]] * time)
  (level - theta[["top"]] * share) * cbind(share, time * share)
}

test_that("a nonlinear model is as deep as a grid allows, from a rough start among outliers", {
  grid <- expand.grid(top = seq(4.6, 5.5, length.out = 25), rate = seq(0.26, 0.33, length.out = 25))
  fit <- composite_depth(decay, start = c(top = 10, rate = 0.05))
  expect_gte(fit$depth, max(apply(grid, 1, function(theta) influence_depth(decay(theta)))))
  expect_equal(fit$depth, as.numeric(influence_depth(decay(coef(fit)))))
  expect_near(coef(fit) / c(5, 0.3), 1, 0.1)
  expect_equal(residuals(fit), decay(coef(fit)), ignore_attr = TRUE)
  expect_equal(rownames(confint(fit, replicates = 3)), c("top", "rate"))
  expect_tukeyfy_error(predict(fit), "argument", "no model")
})

test_that("equations keep within a region", {
  start <- c(top = 5, rate = 0.3)
  fit <- composite_depth(decay, start = start, within = c(rate = 0.25))
  expect_identical(coef(fit)[["rate"]], 0.25)
  depths <- vapply(seq(3, 6, 0.02), function(top) {
    as.numeric(influence_depth(decay(c(top = top, rate = 0.25))))
  }, 0)
  expect_gte(fit$depth, max(depths) - 1 / 150)
  bounded <- composite_depth(decay, start = start, within = region_box(upper = c(top = 4)))
  expect_lte(coef(bounded)[["top"]], 4)
})

test_that("the equations of a location and of a between-study variance give their known answers", {
  expect_equal(
    composite_depth(function(center) sign(precip - center), start = 20)$depth,
    tukey_median(precip)$depth
  )
  within <- runif(60, 0.1, 0.3)
  effects <- rnorm(60, sd = sqrt(1 + within))
  equations <- function(between) {
    if (between < 0) NA else (effects^2 - between - within) / (between + within)^2
  }
  fit <- composite_depth(equations, start = 3)
  expect_equal(fit$depth, 0.5)
  expect_equal(as.numeric(meta_depth(coef(fit), effects, within, coef = 0)), 0.5)
})

test_that("bad equations and starts are refused, and equations with no solution are warned of", {
  expect_tukeyfy_error(composite_depth(decay), "argument", "`start`")
  expect_tukeyfy_error(composite_depth(decay, start = c(top = NA, rate = 1)), "argument", "`start`")
  holed <- function(center) c(NA, precip) - center
  expect_tukeyfy_error(composite_depth(holed, start = 1), "value", "start")
  expect_equal(composite_depth(holed, start = 1, na.rm = TRUE, control = quickly())$n, 70)
  expect_tukeyfy_error(composite_depth(function(at) precip[precip > at], start = 9), "callback")
  expect_warning(
    composite_depth(function(at) precip + at^2, start = 1, control = quickly()),
    class = "tukeyfy_warning_no_depth"
  )
})
