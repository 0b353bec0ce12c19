#' Predict from a deepest estimate
#'
#' For a location or a scatter matrix, the prediction for every row is the centre. The arguments and
#' results follow those of [predict.lm()], so `geom_smooth(method = deepest_regression)` of ggplot2
#' draws a line and its band, and so does `method = deepest_glm`.
#'
#' @param object A [fit][tukeyfy_fit].
#' @param newdata A data frame to predict for, or `NULL` for the data of the fit. Variables with
#'   units, and time differences, are converted to the units that the fit was made in.
#' @param type For a GLM, whether to predict the linear predictor or the mean.
#' @param ... Must be empty: later arguments are given by name.
#' @param se.fit Whether to give standard errors, which come from [vcov()][confint.tukeyfy_fit].
#'   They and intervals need a model with one response.
#' @param interval `"confidence"` for the fitted value, or for a regression `"prediction"` for a new
#'   response. That one widens the quantiles of the residuals, so it assumes errors of one law.
#' @param level The confidence level.
#' @return A vector, or a matrix with one column a response. With an `interval`, a matrix with the
#'   columns `fit`, `lwr` and `upr`. With `se.fit`, a list with that as `fit`, and `se.fit`, `df`
#'   and `residual.scale`.
#' @examples
#' fit <- deepest_regression(dist ~ speed, cars)
#' predict(fit, data.frame(speed = c(10, 20)), interval = "confidence")
#' @export
predict.tukeyfy_fit <- function(object, newdata = NULL, type = c("link", "response"), ...,
                                se.fit = FALSE, interval = c("none", "confidence", "prediction"),
                                level = 0.95) {
  check_dots_empty(...)
  check_format_version(object$version, "object")
  type <- complete_choice(type, "type", c("link", "response"))
  interval <- complete_choice(interval, "interval", c("none", "confidence", "prediction"))
  level <- check_number(level, "level", most = 1)
  if (check_flag(se.fit, "se.fit") || interval != "none") {
    prediction <- uncertain_prediction(object, newdata, type, interval, level)
    return(if (se.fit) prediction else prediction$fit)
  }
  if (is.null(object$terms)) {
    rows <- if (is.null(newdata)) object$specification$data else as.matrix(newdata)
    return(repeated_center(object, rows))
  }
  eta <- if (is.null(newdata)) {
    stats::napredict(object$na.action, object$linear.predictors)
  } else {
    rows <- prediction_rows(object, newdata)
    fit_predictors(object, rows$x, rows$offset)
  }
  if (type == "response") fit_means(object, eta) else eta
}

# The `x` and `offset` of new data, or of the fit's own.
prediction_rows <- function(fit, newdata) {
  if (is.null(newdata)) {
    return(fit_design_of(fit))
  }
  with_model_errors({
    frame <- new_model_frame(fit$model, newdata, fit$xlevels, fit$offset_argument)
    x <- stats::model.matrix(attr(frame, "terms"), frame, fit$contrasts)
    list(x = x, offset = as.vector(frame_offset(frame)))
  })
}

uncertain_prediction <- function(fit, newdata, type, interval, level) {
  if (is.null(fit$terms) || is.matrix(fit$coefficients)) {
    stop_tukeyfy("combination", "`se.fit` and `interval` need a model with one response.")
  }
  if (interval == "prediction" && !is_median_model(fit)) {
    stop_tukeyfy("combination", 'A GLM has no `interval = "prediction"`.')
  }
  rows <- prediction_rows(fit, newdata)
  eta <- fit_predictors(fit, rows$x, rows$offset)
  known <- uncertainty(fit, replicates = 200L)
  kept <- !is.na(fit$coefficients)
  x <- rows$x[, kept, drop = FALSE]
  errors <- sqrt(pmax(rowSums(x %*% known$covariance[kept, kept] * x), 0))
  values <- if (interval == "none") {
    eta
  } else {
    reach <- critical_value(level, known$df) * errors
    noise <- if (interval == "prediction") noise_limits(fit, level) else c(0, 0)
    reach <- sqrt(outer(reach^2, noise^2, `+`))
    cbind(fit = eta, lwr = eta - reach[, 1L], upr = eta + reach[, 2L])
  }
  if (type == "response" && !is.null(fit$family)) {
    if (length(eta) > 0L) errors <- errors * abs(fit$family$mu.eta(eta))
    values <- fit_means(fit, values)
    # A link may run downhill.
    if (is.matrix(values)) {
      values[, -1L] <- c(pmin(values[, 2L], values[, 3L]), pmax(values[, 2L], values[, 3L]))
    }
  }
  pad <- function(values) stats::napredict(if (is.null(newdata)) fit$na.action, values)
  list(fit = pad(values), se.fit = pad(errors), df = known$df, residual.scale = stats::sigma(fit))
}

# For a new response of weight 1.
noise_limits <- function(fit, level) {
  residuals <- pearson_values(fit)[is_observed(fit)]
  stats::quantile(residuals, c(1 - level, 1 + level) / 2, names = FALSE, type = 6L)
}
