most_replicates <- 1000000L

#' Bootstrap intervals for a deepest estimate
#'
#' Refits to samples of the observations drawn with replacement, and takes percentiles. The draws
#' come from the package's own generator, so the result depends on the `seed` in `control` alone.
#'
#' @param object A [fit][tukeyfy_fit].
#' @param parm The parameters wanted, by name or position. The default is all.
#' @param level The confidence level.
#' @param ... Must be empty: later arguments are given by name.
#' @param replicates The number of bootstrap samples. Each is fitted with a quarter of the `effort`.
#' @param control Settings from [depth_control()], by default those of the fit. Use `future = TRUE`
#'   there to spread the replicates over workers.
#' @return A matrix with one row a parameter, and the lower and upper limits as columns.
#' @examples
#' confint(deepest_regression(dist ~ speed, cars))
#' @export
confint.tukeyfy_fit <- function(object, parm, level = 0.95, ..., replicates = 200,
                                control = object$specification$control) {
  check_dots_empty(...)
  check_format_version(object$version, "object")
  level <- check_number(level, "level", most = 1)
  replicates <- check_whole(replicates, "replicates", least = 2L, most = most_replicates)
  names <- names(flat_coefficients(object))
  chosen <- if (missing(parm)) seq_along(names) else stats::setNames(seq_along(names), names)[parm]
  if (anyNA(chosen)) stop_argument("parm", "names or positions of parameters", parm)
  draws <- map_chunks(replicates, check_control(control), refit_samples, object$specification)
  tails <- c(1 - level, 1 + level) / 2
  limits <- t(apply(do.call(cbind, draws), 1L, stats::quantile, tails, na.rm = TRUE))
  dimnames(limits) <- list(names, paste(format(100 * tails, trim = TRUE, digits = 3L), "%"))
  limits[chosen, , drop = FALSE]
}

# One column a replicate.
refit_samples <- function(replicates, control, specification) {
  n <- nrow(if (is.null(specification$design)) specification$data else specification$design$x)
  specification$control <- control
  specification$control$effort <- control$effort / 4
  do.call(cbind, lapply(replicates, function(replicate) {
    rows <- 1L + floor(n * private_uniform(n, control, replicate))
    if (is.null(specification$design)) {
      specification$data <- specification$data[rows, , drop = FALSE]
    } else {
      specification$design <- design_rows(specification$design, rows)
    }
    estimate(specification)$found$theta
  }))
}
