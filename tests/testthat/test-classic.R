# Estimates on classic data sets, beside those of the packages that users would compare with.

test_that("regressions are as deep as rq's, and lie near lmrob's", {
  for (package in c("robustbase", "MASS", "quantreg")) skip_if_not_installed(package)
  withr::local_seed(1)
  cases <- list(
    list(Y ~ ., robustbase::coleman), list(Y ~ ., robustbase::salinity),
    list(Calls ~ Year, robustbase::telef), list(log.light ~ log.Te, robustbase::starsCYG),
    list(logSolubility ~ ., robustbase::alcohol), list(Y ~ ., robustbase::aircraft),
    list(Gas ~ Insul / Temp, MASS::whiteside), list(Y ~ No + EP, MASS::petrol),
    list(Days ~ ., MASS::quine), list(Employed ~ ., longley)
  )
  for (case in cases) {
    fit <- deepest_regression(case[[1]], case[[2]])
    least <- suppressWarnings(quantreg::rq(case[[1]], data = case[[2]]))
    robust <- suppressWarnings(robustbase::lmrob(case[[1]], case[[2]]))
    expect_gte(fit$depth, regression_depth(least, control = depth_control(effort = 10)))
    expect_lt(quantile(abs(fitted(fit) - fitted(robust)), 0.9), 1.5 * robust$scale)
  }
})

test_that("GLMs lie within a standard error of glmrob's", {
  skip_if_not_installed("robustbase")
  cases <- list(
    list(nrAdvE ~ BMI + height + country + sex + age + weight + treat, robustbase::CrohnD, poisson),
    list(Diversity ~ ., robustbase::possumDiv, poisson),
    list(participation ~ ., robustbase::foodstamp, binomial),
    list(cbind(success, total - success) ~ logdose + block, robustbase::carrots, binomial),
    list(Ozone ~ Temp + Wind, airquality, Gamma("log"))
  )
  for (case in cases) {
    peer <- robustbase::glmrob(case[[1]], case[[3]], case[[2]])
    fit <- deepest_glm(case[[1]], case[[2]], case[[3]])
    expect_near((coef(fit) - coef(peer)) / sqrt(diag(vcov(peer))), 0, 1)
  }
})

test_that("medians and covariances lie near covMcd's", {
  skip_if_not_installed("robustbase")
  withr::local_seed(1)
  for (data in list(robustbase::hbk[1:3], robustbase::starsCYG, robustbase::milk)) {
    peer <- robustbase::covMcd(data)
    fit <- deepest_covariance(data)
    expect_lt(mahalanobis(fit$center, peer$center, peer$cov), 0.5)
    # Releases of robustbase differ in how they scale the covariance of the rows that they keep.
    share <- mean(peer$mcd.wt)
    consistency <- share / pchisq(qchisq(share, ncol(data)), ncol(data) + 2)
    kept <- consistency * cov(data[peer$mcd.wt == 1, ])
    expect_near(log(Re(eigen(solve(kept, fit$covariance))$values)), 0, log(3))
  }
})

test_that("answers that mean little come with a warning", {
  warns <- function(code, kind) expect_warning(code, class = paste0("tukeyfy_warning_", kind))
  warns(deepest_regression(mpg ~ ., mtcars[1:15, ], control = quickly()), "few_rows")
  warns(deepest_glm(carb ~ wt + hp + qsec, mtcars[1:7, ], poisson), "few_rows")
  warns(tukey_median(swiss[1:9, ], control = quickly()), "few_rows")
  warns(deepest_covariance(mtcars, control = quickly()), "few_rows")
  set.seed(1)
  x <- rnorm(300)
  y <- rpois(300, 1.35 * exp(0.3 * x))
  warns(deepest_regression(y ~ x), "ties")
  warns(deepest_glm(y ~ x, family = poisson, phi = phi_indicator(), control = quickly()), "ties")
  expect_silent(deepest_regression(count ~ spray, InsectSprays))
  expect_silent(deepest_regression(round(20 * x + y) ~ x))
})
