test_that("a matrix of influences is halfspace depth of the origin", {
  influences <- location_influences(c(12, 75, 25), trees)
  expect_equal(counts(influence_depth(influences)), counts(halfspace_depth(c(12, 75, 25), trees)))
})

test_that("an array keeps its shape for a space", {
  set.seed(1)
  influences <- array(rnorm(200), c(50, 2, 2))
  symmetric <- cbind(
    influences[, 1, 1], influences[, 2, 2], influences[, 1, 2] + influences[, 2, 1]
  )
  expect_equal(
    counts(influence_depth(influences, space = space_symmetric())),
    counts(influence_depth(symmetric))
  )
})

test_that("fits are Tukeyfied through their estimating functions", {
  skip_if_not_installed("sandwich")
  skip_if_not_installed("survival")
  linear <- lm(Ozone ~ Wind, airquality, na.action = na.exclude)
  expect_equal(counts(influence_depth(linear)), counts(regression_depth(linear)))

  cox <- survival::coxph(survival::Surv(time, status) ~ age + sex, survival::lung)
  depth <- influence_depth(cox)
  expect_equal(counts(depth), recount(residuals(cox, "score"), direction_of(depth)))

  curve <- nls(rate ~ top * conc / (half + conc), Puromycin, list(top = 200, half = 0.05))
  depth <- influence_depth(curve)
  expect_equal(
    counts(depth), recount(c(residuals(curve)) * curve$m$gradient(), direction_of(depth))
  )
  expect_tukeyfy_error(influence_depth(t.test(1:5)), "argument", "estfun")
})
