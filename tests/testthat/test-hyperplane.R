count_of <- function(fit) round(fit$depth * fit$n)

# The exact counts of all fits through p rows.
vertex_counts <- function(x, y) {
  fits <- utils::combn(nrow(x), ncol(x), function(rows) qr.coef(qr(x[rows, ]), y[rows]))
  fits <- unique(t(unname(fits[, !is.na(colSums(fits))])))
  counts(regression_depth(fits, x, y, intercept = FALSE, control = exactly()))
}

test_that("the deepest regression is as deep as the best fit through p rows", {
  set.seed(1)
  for (i in repeats(8)) {
    data <- data.frame(g = gl(3, 4), u = rnorm(12), v = sample(4, 12, TRUE), y = rnorm(12))
    if (i %% 4 < 2) data$y <- round(2 * data$y)
    formula <- if (i %% 2) y ~ g + u else y ~ u + v
    expect_equal(
      count_of(suppressWarnings(deepest_regression(formula, data), "tukeyfy_warning")),
      max(vertex_counts(model.matrix(formula, data), data$y))
    )
  }
})

test_that("depth adds over the cells of a design, whatever its contrasts", {
  set.seed(2)
  data <- data.frame(g = factor(rep(1:12, 3:14)), x = rnorm(102), y = round(rnorm(102), 1))
  cells <- split(data, data$g)
  medians <- sum(vapply(cells, function(cell) count_of(tukey_median(cell$y)), 0))
  lines <- lapply(cells, function(cell) suppressWarnings(deepest_regression(y ~ x, cell)))
  for (contrast in c("contr.treatment", "contr.sum", "contr.poly")) {
    fit <- deepest_regression(y ~ g, data, contrasts = list(g = contrast))
    expect_equal(unname(fitted(fit)), ave(data$y, data$g, FUN = median))
    expect_true(fit$exact && count_of(fit) == medians)
    fit <- deepest_regression(y ~ g * x, data, contrasts = list(g = contrast))
    expect_true(fit$exact && count_of(fit) == sum(vapply(lines, count_of, 0)))
  }
})

test_that("fitted values do not depend on the coding, the units or the order of the rows", {
  set.seed(3)
  data <- data.frame(g = gl(4, 20), u = rnorm(80), v = rexp(80))
  data$y <- data$u + rt(80, 2)
  fit <- deepest_regression(y ~ g + u + v, data)
  rows <- sample(80)
  other <- deepest_regression(
    I(-3 * y) ~ I(1e6 * v) + g + I(u + 2000), data[rows, ],
    contrasts = list(g = "contr.helmert")
  )
  expect_equal(fitted(other) / -3, fitted(fit)[rows])
})

test_that("no maximiser gains depth from huge coefficients that cancel", {
  set.seed(4)
  data <- data.frame(g = gl(5, 8), x = rnorm(40), y = round(100 * rnorm(40)))
  old <- options(contrasts = c("contr.sum", "contr.poly"))
  on.exit(options(old))
  fits <- list(
    composite_depth(y ~ g + x, data, within = c(x = 0)),
    composite_depth(y ~ g, data, within = region_box(c(g1 = 0))),
    deepest_regression(y ~ g, data, phi = phi_indicator("half")),
    deepest_regression(cbind(y, x) ~ g, data, control = quickly())
  )
  for (fit in fits) expect_lt(max(abs(fitted(fit))), max(abs(data$y)))
})

test_that("of equally deep lines, the one with the smallest residuals is chosen", {
  set.seed(5)
  for (i in repeats(20)) {
    x <- rnorm(12)
    y <- x + runif(12)
    lines <- two_point_lines(x, y)
    depths <- counts(regression_depth(lines, x, y))
    losses <- colSums(abs(y - tcrossprod(cbind(1, x), lines)))
    expect_equal(sum(abs(residuals(deepest_regression(y ~ x)))), min(losses[depths == max(depths)]))
  }
})

test_that("with three rows a coefficient the fit is sane, and at least as deep as the L1 fit", {
  x <- model.matrix(mpg ~ ., mtcars)
  least <- l1_fit(x, mtcars$mpg, depth_control())
  for (seed in 1:3) {
    fit <- deepest_regression(mpg ~ ., mtcars, control = depth_control(seed = seed))
    expect_gte(fit$depth, regression_depth(mpg ~ ., mtcars, coef = least$coefficients))
    expect_lt(sum(abs(residuals(fit))), 1.5 * sum(abs(least$residuals)))
  }
})

test_that("on large data the depth reported stands, and beats the true parameter's", {
  skip_if_slow()
  set.seed(6)
  x <- gaussian_matrix(5000, 3)
  y <- rowSums(x) + rnorm(5000)
  strong <- searching(10, seed = 9)
  fit <- deepest_regression(y ~ x)
  depths <- regression_depth(unname(rbind(coef(fit), c(0, 1, 1, 1))), x, y, control = strong)
  median <- tukey_median(x)
  depths <- c(as.numeric(depths), halfspace_depth(rbind(coef(median), 0), x, control = strong))
  expect_near(c(fit$depth, median$depth), depths[c(1, 3)], 0.002)
  expect_true(all(depths[c(1, 3)] > depths[c(2, 4)]))
})

test_that("a long climb shows its progress", {
  shown <- capture.output(type = "message", {
    result <- with_progress(depth_control(progress = TRUE), function(report) report(0.5), 0)
  })
  expect_match(paste(shown, collapse = ""), "50%.*100%")
  expect_equal(result, 0.5)
  expect_equal(
    coef(tukey_median(trees, control = depth_control(progress = TRUE))), coef(tukey_median(trees))
  )
})

test_that("a line through many rows is found, however it rounds", {
  set.seed(11)
  for (run in repeats(40)) {
    n <- one_of(30, 100, 400)
    x <- one_of(rnorm(n), rlnorm(n, sdlog = 2), sample(n) / 10)
    line <- c(one_of(0, 0.7, 100), one_of(1 / 3, 100 * pi, 0.001))
    y <- line[1] + line[2] * (x + rnorm(n) * (runif(n) < 0.6))
    fit <- deepest_regression(y ~ x)
    expect_true(fit$exact)
    expect_gte(fit$depth, regression_depth(line, x, y)[[1]])
  }
})
