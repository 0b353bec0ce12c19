# Trials for stress.R of input as other packages make it. Each draws a case, and returns whether the
# package agrees with brute force on the plain whole numbers behind it.

whole_frame <- function(n = 14) data.frame(x = sample(9, n, TRUE), y = sample(-9:9, n, TRUE))

signs_count <- function(residuals, x) brute_force_count(sign(round(residuals, 8)) * cbind(1, x))

# Ways to write the same lengths in feet: one for the data, and one for what is compared with them.
disguises <- list(
  rep(list(bit64::as.integer64), 2),
  rep(list(function(values) haven::labelled_spss(as.double(values), na_values = 99)), 2),
  list(function(feet) units::as_units(feet, "ft"), function(feet) units::as_units(12 * feet, "in"))
)

disguised <- function(frame, disguise) list2DF(lapply(frame, disguise))

fitters <- list(
  function(formula, data) stats::lm(formula, data, model = FALSE),
  function(formula, data) stats::aov(formula, data),
  function(formula, data) quantreg::rq(formula, stats::runif(1, 0.2, 0.8), data),
  function(formula, data) mgcv::gam(formula, data = data),
  function(formula, data) MASS::rlm(formula, data)
)

setting_values <- list(NULL, NA, -1, 0, 0.5, 3, -Inf, "text", 1:3, list(), TRUE, matrix(1, 2, 2))

input_trials <- list(
  queries = function() {
    data <- whole_frame()
    disguise <- sample(disguises, 1)[[1]]
    depth <- halfspace_depth(disguised(data[1, 2:1], disguise[[2]]), disguised(data, disguise[[1]]))
    counts(depth) == brute_force_count(location_influences(unlist(data[1, ]), data))
  },
  terms = function() {
    data <- whole_frame()
    disguise <- sample(disguises, 1)[[1]]
    classed <- disguised(data, disguise[[1]])
    depth <- regression_depth(y ~ I(x^2 / 4), classed, coef = c(-5, 1))
    fit <- deepest_regression(y ~ log(x), classed)
    line <- cbind(1, log(data$x)) %*% stats::coef(fit)
    counts(depth) == signs_count(data$y + 5 - data$x^2 / 4, data$x^2) &&
      max(abs(stats::predict(fit, disguised(data, disguise[[2]])) - line)) < 1e-8
  },
  rows = function() {
    data <- whole_frame(40)
    holes <- sort(sample(40, 4))
    data$x[holes] <- sample(c(NA, Inf), 4, TRUE)
    fit <- deepest_regression(y ~ x, data, na.action = stats::na.exclude, na.rm = TRUE)
    flags <- depth_outliers(data, na.rm = TRUE)
    row <- sample(rownames(flags), 1)
    count <- brute_force_count(location_influences(unlist(data[row, ]), data[-holes, ]))
    identical(unname(which(is.na(stats::residuals(fit)))), holes) &&
      round(36 * flags[row, "depth"]) == count
  },
  fits = function() {
    data <- whole_frame()
    fit <- suppressWarnings(sample(fitters, 1)[[1]](y ~ x + offset(x %% 2), data))
    counts(regression_depth(fit)) == signs_count(as.vector(stats::residuals(fit)), data$x)
  },
  scores = function() {
    data <- whole_frame()
    fit <- stats::lm(y ~ cut(x, c(0, 1, 2, 9)), rbind(data, c(1, 0), c(2, 0), c(3, 0)))
    x <- stats::model.matrix(fit)[, -1]
    counts(influence_depth(fit)) == signs_count(stats::residuals(fit), x)
  },
  # An edit is refused, or else leaves a depth that is an upper bound.
  settings = function() {
    settings <- list(
      control = depth_control(one_of("auto", "search", "sap"), starts = 1), phi = phi_indicator(),
      space = one_of(space_sparse(1), space_linear(diag(2)), space_affine(zero = 1))
    )
    arg <- sample(names(settings), 1)
    field <- sample(setdiff(names(settings[[arg]]), c("future", "two_sided", "tie_weight")), 1)
    settings[[arg]][field] <- sample(setting_values, 1)
    rows <- as.matrix(whole_frame()) - 4.5
    tryCatch(
      counts(do.call(influence_depth, c(list(rows), settings))) >= brute_force_count(2 * rows),
      tukeyfy_error = function(error) TRUE
    )
  },
  files = function() {
    lines <- c("x,y", do.call(paste, c(whole_frame(), sep = ",")))
    fault <- one_of(
      list(chartr(",", ";", lines), "semicolons"), list(chartr(",", "\t", lines), "tabs"),
      list(c("A title,", lines), "header"), list(paste0(lines, ","), "empty")
    )
    data <- utils::read.csv(text = fault[[1]])
    grepl(fault[[2]], tryCatch(tukey_median(data, na.rm = TRUE), tukeyfy_error = conditionMessage))
  }
)
