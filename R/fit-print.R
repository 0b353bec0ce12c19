print_estimate <- function(fit, digits) {
  cat(
    fit$title, "\n\nCall: ", paste(deparse(fit$call, nlines = 4L), collapse = "\n"), "\n\n",
    sep = ""
  )
  print(fit$coefficients, digits = digits)
  phi <- fit$specification$phi
  detail <- if (is_step(phi)) paste(format(fit$depth * fit$n), "of", fit$n) else phi$label
  cat(
    "\nDepth: ", format(fit$depth, digits = digits), " (", detail, if (fit$exact) ", exact", ")\n",
    sep = ""
  )
  if (length(fit$screened) > 0L) {
    cat("Rows set aside for outlying predictors:", length(fit$screened), "\n")
  }
}

#' @export
print.tukeyfy_fit <- function(x, digits = max(3L, getOption("digits") - 3L), ...) {
  check_format_version(x$version, "x")
  print_estimate(x, digits)
  invisible(x)
}

#' @rdname tukeyfy_fit
#' @export
summary.tukeyfy_fit <- function(object, ...) {
  check_dots_empty(...)
  check_format_version(object$version, "object")
  quartiles <- t(apply(as.matrix(stats::residuals(object)), 2L, stats::quantile, na.rm = TRUE))
  colnames(quartiles) <- c("Min", "1Q", "Median", "3Q", "Max")
  parts <- c(
    "version", "title", "call", "coefficients", "depth", "exact", "n", "screened", "na.action",
    "covariance"
  )
  summary <- unclass(object)[intersect(parts, names(object))]
  summary$specification <- object$specification["phi"]
  summary$quartiles <- drop(quartiles)
  structure(summary, class = "summary.tukeyfy_fit")
}

#' @export
print.summary.tukeyfy_fit <- function(x, digits = max(3L, getOption("digits") - 3L), ...) {
  print_estimate(x, digits)
  cat("\nResiduals:\n")
  print(x$quartiles, digits = digits)
  if (!is.null(x$covariance)) {
    cat("\nGaussian covariance:\n")
    print(x$covariance, digits = digits)
  }
  if (!is.null(x$na.action)) cat("(", stats::naprint(x$na.action), ")\n", sep = "")
  invisible(x)
}
