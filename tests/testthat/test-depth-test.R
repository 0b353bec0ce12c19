test_that("the exact law is that of all sign patterns", {
  for (n in c(5, 8, 9)) {
    signs <- t(as.matrix(expand.grid(rep(list(c(-1, 1)), n))))
    depths <- apply(signs, 2, function(y) {
      left <- c(0, cumsum(y > 0)) + rev(c(0, cumsum(rev(y < 0))))
      min(left, n - left)
    })
    for (k in 0:n) expect_equal(simple_regression_law(k, n), mean(depths <= k))
  }
})

test_that("sign flips approximate the exact law", {
  set.seed(1)
  x <- 1:40
  y <- 0.015 * x + rnorm(40)
  exact <- depth_test(y ~ x, within = c(0, 0))
  flipped <- depth_test(y ~ 0 + cbind(1, x), within = c(0, 0), replicates = 4000)
  expect_s3_class(exact, "htest")
  expect_match(exact$method, "exact")
  expect_match(flipped$method, "sign flips")
  expect_near(flipped$p.value, exact$p.value, 0.03)
})

test_that("a location in one dimension gives the sign test", {
  set.seed(2)
  values <- c(rnorm(30, 0.4), 0, 0)
  expected <- binom.test(sum(values > 0), 30)$p.value
  expect_near(depth_test(values, within = 0, replicates = 4000)$p.value, expected, 0.03)
})

test_that("size is held and power is high under normal, Cauchy and heteroscedastic noise", {
  skip_if_slow()
  set.seed(3)
  noises <- list(function(x) rnorm(60), function(x) rcauchy(60), function(x) rnorm(60) * exp(x))
  for (noise in noises) {
    rejects <- function(slope, within, runs) {
      mean(replicate(runs, {
        x <- rnorm(60)
        y <- slope * x + noise(x)
        depth_test(y ~ x, within = within, control = depth_control(effort = 0.2))$p.value <= 0.05
      }))
    }
    expect_lte(rejects(0, c(0, 0), 300), 0.08)
    expect_lte(rejects(0, c(x = 0), 40), 0.08)
    expect_gte(rejects(2, c(x = 0), 20), 0.8)
  }
  located <- function(shift) {
    depth_test(
      gaussian_matrix(40, 2) / abs(rnorm(40)) + shift,
      within = c(0, 0), replicates = 99
    )$p.value
  }
  expect_lte(mean(replicate(200, located(0)) <= 0.05), 0.08)
  expect_gte(mean(replicate(20, located(1)) <= 0.05), 0.8)
})

test_that("a test needs a hypothesis and a linear model", {
  expect_tukeyfy_error(depth_test(faithful), "argument", "`within`")
  expect_tukeyfy_error(
    depth_test(glm(am ~ wt, binomial, mtcars), within = c(wt = 0)), "argument", "GLM"
  )
  expect_tukeyfy_error(
    depth_test(faithful, within = c(3, 70), replicates = 1e12), "argument", "`replicates`"
  )
})
