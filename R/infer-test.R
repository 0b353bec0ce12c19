#' Depth tests
#'
#' Tests whether a location, or regression coefficients, lie in a region. The statistic is the
#' [composite depth][composite_depth] of the region, in observations, and a low one is evidence
#' against it. No moments are needed, and the errors may have any spread.
#'
#' @section Assumptions:
#' Observations are independent. For a regression with one response, each error has median zero
#' given the predictors. For a location or several responses, each error is as likely to point one
#' way as the opposite way.
#'
#' Then the signs of the influences at the true parameter are coin flips. The p-value comes from
#' flipping them at random on the fixed design, or from the exact null law for a simple regression
#' with distinct predictor values. Observations that a point hypothesis fits exactly stay as they
#' are. A composite hypothesis is referred to the law of a single point, which its depth can only
#' exceed, so that test is conservative.
#'
#' @param object A data set, for a test of its location. Or a formula, or a fit that
#'   [regression_depth()] takes, of which only the model and the data are used.
#' @param within The null hypothesis: values for all or some parameters, or a [region].
#' @param replicates The number of random sign flips.
#' @inheritParams composite_depth
#' @return An object of class `htest`. Its `estimate` is the deepest parameter of the hypothesis.
#' @examples
#' depth_test(dist ~ speed, cars, within = c(speed = 3))
#' depth_test(faithful, within = c(eruptions = 3.5, waiting = 70))
#' @export
depth_test <- function(object, ...) {
  if (missing(object)) stop_absent("object")
  UseMethod("depth_test")
}

#' @rdname depth_test
#' @export
depth_test.default <- function(object, ..., within, replicates = 999, na.rm = FALSE,
                               control = depth_control()) {
  check_dots_empty(...)
  replicates <- check_test_arguments(within, replicates)
  control <- check_control(control)
  check_not_a_fit(object)
  data <- as_data_matrix(object, "object", na.rm)
  within <- in_units_of(within, "within", data)
  fit <- fit_location(data, within, phi_indicator(), TRUE, control, NULL)
  model <- new_model("residuals", data, center = unname(fit$coefficients))
  flip_test(fit, model, matrix(1, nrow(data)), replicates, "location", deparse1(substitute(object)))
}

#' @rdname depth_test
#' @export
depth_test.formula <- function(object, data, ..., within, replicates = 999, subset, weights,
                               na.action, offset, contrasts = NULL, na.rm = FALSE,
                               control = depth_control()) {
  check_dots_empty(...)
  replicates <- check_test_arguments(within, replicates)
  design <- design_from_call(match.call(), object, parent.frame(), contrasts, na.rm)
  regression_test(design, within, replicates, control)
}

#' @rdname depth_test
#' @export
depth_test.lm <- function(object, ..., within, replicates = 999, na.rm = FALSE,
                          control = depth_control()) {
  check_dots_empty(...)
  replicates <- check_test_arguments(within, replicates)
  if (!is.null(object[["family"]]) && !is_least_squares(object[["family"]])) {
    stop_tukeyfy("argument", "`object` is a GLM, whose residuals' signs are not coin flips.")
  }
  regression_test(design_from_fit(object, na.rm), within, replicates, control)
}

#' @export
depth_test.glm <- depth_test.lm

#' @export
depth_test.lmrob <- depth_test.lm

#' @export
depth_test.rq <- depth_test.lm

check_test_arguments <- function(within, replicates) {
  if (missing(within)) stop_absent("within")
  if (is.null(within)) stop_argument("within", "a hypothesis", within)
  check_whole(replicates, "replicates", most = most_replicates)
}

regression_test <- function(design, within, replicates, control) {
  control <- check_control(control)
  fit <- fit_regression(design, within, phi_indicator(), TRUE, control, NULL)
  model <- regression_model(design)
  residuals <- model_residuals(model, na_to_zero(fit$coefficients), control)
  is_point <- !is.null(region_point(fit$specification$region))
  name <- deparse1(stats::formula(fit))
  # Zeros that the maximiser sought out are no part of the null law.
  sought <- !is_point & rowSums(residuals != 0) == 0
  residuals[sought, ] <- rep(column_units(residuals), each = sum(sought))
  if (is_simple_regression(model) && all(residuals != 0) && has_distinct_x(model)) {
    p_value <- simple_regression_law(round(fit$depth * fit$n), fit$n)
    return(new_depth_test(fit, p_value, "regression", "exact null law", name))
  }
  flip_test(
    fit, new_model("residuals", model$x, model$m), residuals, replicates, "regression", name
  )
}

has_distinct_x <- function(model) {
  x <- sort(model$x[, 2L] / model$x[, 1L])
  all(diff(x) > 4 * rounding_of_input(abs(x[-1L]) + abs(x[-length(x)])))
}

# P(depth <= count) for the true line, with distinct x.
simple_regression_law <- function(count, n) {
  if (count > (n - 1) / 2) {
    return(1)
  }
  gap <- n - 2 * count
  min(1, 2 * gap * sum(stats::dbinom(n - count + gap * seq(0, count %/% gap), n, 0.5)))
}

flip_test <- function(fit, model, residuals, replicates, subject, name) {
  control <- fit$specification$control
  problem <- new_problem(model, phi_indicator(), TRUE, NULL, 1L, control)
  counts <- unlist(map_chunks(replicates, control, flipped_counts, problem, residuals))
  p_value <- (1 + sum(counts <= round(fit$depth * fit$n))) / (1 + replicates)
  new_depth_test(fit, p_value, subject, paste(replicates, "sign flips"), name)
}

flipped_counts <- function(replicates, control, problem, residuals) {
  # In batches, which keep the flipped residuals to a few megabytes.
  batches <- split(replicates, (seq_along(replicates) * length(residuals)) %/% 2^20)
  flip <- function(replicate) {
    as.vector(residuals * ifelse(private_uniform(nrow(residuals), control, replicate) < 0.5, -1, 1))
  }
  unlist(lapply(batches, function(batch) {
    solve_problem(problem, do.call(cbind, lapply(batch, flip)), control)$count
  }), use.names = FALSE)
}

new_depth_test <- function(fit, p_value, subject, law, name) {
  is_point <- !is.null(region_point(fit$specification$region))
  what <- if (subject == "location") "the location is" else "the coefficients are"
  kind <- if (is_point) "Depth" else "Composite depth"
  test <- list(
    statistic = c(depth = round(fit$depth * fit$n)), parameter = c(n = fit$n), p.value = p_value,
    estimate = flat_coefficients(fit),
    alternative = paste(what, if (is_point) "different" else "outside the region"),
    method = paste0(kind, " test for ", subject, " (", law, ")"),
    data.name = name, version = format_version
  )
  structure(test, class = "htest")
}
