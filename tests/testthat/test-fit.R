quick <- depth_control(effort = 0.1)

test_that("a regression fit acts like lm's", {
  data <- transform(airquality, Month = factor(Month))
  formula <- Ozone ~ poly(Temp, 2) + Month + offset(Wind)
  fit <- deepest_regression(
    formula, data,
    subset = Day > 3, offset = Day / 9, na.action = na.exclude, control = quick
  )
  twin <- lm(formula, data, subset = Day > 3, offset = Day / 9, na.action = na.exclude)
  expect_named(coef(fit), names(coef(twin)))
  expect_equal(nobs(fit), nobs(twin))
  expect_equal(fitted(fit) + residuals(fit), fitted(twin) + residuals(twin))
  twin$coefficients <- coef(fit)
  expect_equal(predict(fit, data[30:45, ]), predict(twin, data[30:45, ]))
  expect_equal(predict(fit), fitted(fit))
  expect_tukeyfy_error(predict(fit, transform(data, Month = "new")), "formula", "new level")
  expect_output(print(summary(fit)), "deleted due to missingness")
})

test_that("update() and aliased columns work as for lm", {
  fit <- update(deepest_regression(dist ~ speed, cars), . ~ . + I(2 * speed))
  expect_equal(unname(coef(fit)), c(unname(coef(deepest_regression(dist ~ speed, cars))), NA))
  expect_false(anyNA(predict(fit, cars)))
})

test_that("a GLM predicts on both scales", {
  fit <- deepest_glm(breaks ~ tension, warpbreaks, poisson, control = quick)
  expect_equal(predict(fit, warpbreaks, type = "response"), exp(predict(fit)))
  expect_equal(unname(fitted(fit) + residuals(fit)), warpbreaks$breaks)
  expect_equal(fit$depth, as.numeric(glm_depth(breaks ~ tension, warpbreaks, poisson, coef(fit))))
})

test_that("location and scatter fits have the same methods", {
  for (fit in list(tukey_median(faithful), deepest_covariance(faithful, control = quick))) {
    expect_equal(fitted(fit) + residuals(fit), as.matrix(faithful), ignore_attr = TRUE)
    expect_equal(nobs(fit), 272)
    expect_equal(dim(predict(fit, faithful[1:3, ])), c(3, 2))
    expect_output(print(summary(fit)), "Residuals")
    expect_equal(nrow(confint(fit, replicates = 3)), length(coef(fit)))
  }
})

test_that("bootstrap intervals have about the width that theory gives a median", {
  set.seed(1)
  limits <- confint(tukey_median(rnorm(400)), replicates = 400)
  expect_near(diff(limits[1, ]) / (2 * qnorm(0.975) * sqrt(pi / 2 / 400)), 1, 0.35)
  fit <- deepest_regression(dist ~ speed, cars)
  limits <- confint(fit, "speed", 0.9, replicates = 50)
  expect_equal(dimnames(limits), list("speed", c("5 %", "95 %")))
  expect_true(limits[1] < coef(fit)[2] && coef(fit)[2] < limits[2])
  expect_tukeyfy_error(confint(fit, "sped"), "argument", "`parm`")
})

test_that("tidy() and glance() give tables", {
  skip_if_not_installed("generics")
  fit <- deepest_regression(dist ~ speed, cars)
  expect_named(
    generics::tidy(fit, conf.int = TRUE, replicates = 5),
    c("term", "estimate", "std.error", "statistic", "p.value", "conf.low", "conf.high")
  )
  expect_equal(generics::glance(fit), data.frame(depth = fit$depth, exact = TRUE, nobs = 50L))
})
