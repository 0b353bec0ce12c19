# Warnings that an estimate means little. Refits and hypotheses do without them.

warn_of_glm <- function(fit) {
  design <- fit$specification$design
  if (!is.null(fit$tuning)) design <- design_rows(design, !is_screened(fit$tuning))
  separated <- vapply(seq_len(ncol(design$y)), function(response) {
    design$y <- design$y[, response, drop = FALSE]
    is_separated(design, fit$specification$control)
  }, NA)
  if (any(separated)) {
    warn_tukeyfy(
      "separation", "The predictors separate some responses at the end of their range from the ",
      "others, so the best coefficients are infinite and those given are arbitrary. Drop or merge ",
      "the terms responsible."
    )
  } else if (isFALSE(fit$converged)) {
    warn_tukeyfy(
      "iterations", "The bounded equations were not solved. Try another link in `family`."
    )
  }
}
