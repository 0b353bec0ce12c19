#' Methods for deepest estimates
#'
#' [tukey_median()], [deepest_regression()], [deepest_glm()], [deepest_covariance()] and
#' [composite_depth()] return fits that act like those of [lm()]. Besides the methods here they work
#' with `coef()`, `fitted()`, `residuals()`, `nobs()` and `update()`, and with `tidy()` and
#' `glance()` from the package generics or broom.
#'
#' A fit is a list whose parts include
#' * `coefficients`: the estimate, with `NA` for aliased columns;
#' * `depth`: its depth, as a proportion;
#' * `exact`: whether that depth is proven, and proven to be the greatest;
#' * `n`: the number of observations.
#'
#' For a location or a scatter matrix, the fitted value of every observation is the centre. The
#' residuals of a GLM are on the scale of the response.
#'
#' @param object,x A fit.
#' @param newdata A data frame to predict for, or `NULL` for the data of the fit. Variables with
#'   units, and time differences, are converted to the units that the fit was made in.
#' @param type For a GLM, whether to predict the linear predictor or the mean.
#' @param ... For `plot()`, graphical parameters.
#' @return `predict()` gives a vector, or a matrix with one column a response. `plot()` draws the
#'   data with the estimate, and returns what it drew.
#' @seealso [confint.tukeyfy_fit()]
#' @examples
#' fit <- deepest_regression(weight ~ height, women)
#' summary(fit)
#' head(residuals(fit))
#' @name tukeyfy_fit
NULL

# What lm() keeps for its methods. `design` has every row of the model frame.
with_model_parts <- function(fit, design) {
  fit$terms <- attr(design$frame, "terms")
  fit$model <- design$frame
  fit$xlevels <- stats::.getXlevels(fit$terms, design$frame)
  fit$contrasts <- attr(design$x, "contrasts")
  fit$na.action <- attr(design$frame, "na.action")
  fit$offset_argument <- attr(design$frame, "offset_argument")
  fit$family <- design$family
  fit$linear.predictors <- fit_predictors(fit, design$x, design$offset)
  fit$fitted.values <- fit_means(fit, fit$linear.predictors)
  fit$residuals <- (if (ncol(design$y) == 1L) design$y[, 1L] else design$y) - fit$fitted.values
  fit
}

fit_predictors <- function(fit, x, offset) {
  coef <- as.matrix(na_to_zero(fit$coefficients))
  eta <- linear_predictors(list(x = x, offset = offset), coef)
  if (ncol(eta) == 1L) stats::setNames(eta[, 1L], rownames(x)) else eta
}

fit_means <- function(fit, eta) {
  if (!is.null(fit$family) && length(eta) > 0L) eta[] <- fit$family$linkinv(as.vector(eta))
  eta
}

# The centre of a location or scatter fit, once for each row of `data`.
repeated_center <- function(fit, data) {
  center <- if (is.null(fit$center)) fit$coefficients else fit$center
  matrix(
    rep(center, each = nrow(data)), nrow(data), length(center),
    dimnames = list(rownames(data), names(center))
  )
}

#' @export
fitted.tukeyfy_fit <- function(object, ...) {
  check_dots_empty(...)
  if (is.null(object$terms)) {
    return(repeated_center(object, object$specification$data))
  }
  stats::napredict(object$na.action, object$fitted.values)
}

#' @export
residuals.tukeyfy_fit <- function(object, ...) {
  check_dots_empty(...)
  if (is.null(object$terms)) {
    return(object$specification$data - stats::fitted(object))
  }
  stats::naresid(object$na.action, object$residuals)
}

#' @export
nobs.tukeyfy_fit <- function(object, ...) object$n

#' @export
formula.tukeyfy_regression <- function(x, ...) stats::formula(x$terms)

#' @rdname tukeyfy_fit
#' @export
predict.tukeyfy_fit <- function(object, newdata = NULL, type = c("link", "response"), ...) {
  check_dots_empty(...)
  check_format_version(object$version, "object")
  type <- check_choice(type, "type", c("link", "response"))
  if (is.null(object$terms)) {
    rows <- if (is.null(newdata)) object$specification$data else as.matrix(newdata)
    return(repeated_center(object, rows))
  }
  eta <- if (is.null(newdata)) {
    stats::napredict(object$na.action, object$linear.predictors)
  } else {
    with_model_errors(predict_anew(object, newdata))
  }
  if (type == "response") fit_means(object, eta) else eta
}

predict_anew <- function(fit, newdata) {
  frame <- new_model_frame(fit$model, newdata, fit$xlevels, fit$offset_argument)
  x <- stats::model.matrix(attr(frame, "terms"), frame, fit$contrasts)
  fit_predictors(fit, x, as.vector(frame_offset(frame)))
}

# The estimate as a named vector.
flat_coefficients <- function(fit) {
  coef <- fit$coefficients
  or_numbers <- function(names, count) {
    if (fully_named(names)) names else as.character(seq_len(count))
  }
  if (!is.matrix(coef)) {
    return(stats::setNames(coef, or_numbers(names(coef), length(coef))))
  }
  columns <- or_numbers(colnames(coef), ncol(coef))[col(coef)]
  rows <- or_numbers(rownames(coef), nrow(coef))[row(coef)]
  stats::setNames(as.vector(coef), paste0(columns, ":", rows))
}

#' @exportS3Method generics::tidy
tidy.tukeyfy_fit <- function(x, conf.int = FALSE, conf.level = 0.95, ...) {
  coef <- flat_coefficients(x)
  table <- data.frame(term = names(coef), estimate = unname(coef))
  if (check_flag(conf.int, "conf.int")) {
    table[c("conf.low", "conf.high")] <- unname(stats::confint(x, level = conf.level, ...))
  }
  table
}

#' @exportS3Method generics::glance
glance.tukeyfy_fit <- function(x, ...) data.frame(depth = x$depth, exact = x$exact, nobs = x$n)
