# Families, and designs (see input-design.R) that carry one.

as_family <- function(family, env) {
  given <- family
  if (is.character(family) && length(family) == 1L) family <- get0(family, env, mode = "function")
  if (is.function(family)) family <- tryCatch(family(), error = function(error) NULL)
  if (!inherits(family, "family")) stop_argument("family", "a family, such as poisson()", given)
  family
}

is_binomial <- function(family) family$family %in% c("binomial", "quasibinomial")

is_least_squares <- function(family) family$family == "gaussian" && family$link == "identity"

glm_response <- function(y, family) {
  if (is.data.frame(y) && ncol(y) == 1L && is.factor(y[[1L]])) y <- y[[1L]]
  if (is.factor(y) && !is.null(family) && is_binomial(family)) y != levels(y)[1L] else y
}

# Turns successes and failures into proportions, and checks the range.
glm_design <- function(design, family, two_responses = FALSE) {
  y <- design$y
  weights <- if (is.null(design$weights)) rep(1, nrow(y)) else design$weights
  check_response_range(y, family, counts = ncol(y) == 2L && !two_responses)
  if (is_binomial(family) && ncol(y) == 2L && !two_responses) {
    trials <- rowSums(y)
    weights <- check_weights(weights * trials)
    design$y <- y[, 1L, drop = FALSE] / ifelse(trials > 0, trials, 1)
  }
  design$weights <- weights
  design$family <- family
  design
}

observed_rows <- function(design) design_rows(design, design$weights > 0)

check_response_range <- function(y, family, counts) {
  bad <- switch(family$family,
    binomial = ,
    quasibinomial = y < 0 | (y > 1 & !counts),
    Gamma = ,
    inverse.gaussian = y <= 0,
    gaussian = ,
    quasi = FALSE,
    y < 0 & grepl("poisson|Negative Binomial", family$family)
  )
  if (any(bad)) {
    stop_tukeyfy(
      "value", "The response `y` has ", y[bad][1L], " in row ", row(y)[bad][1L], ", which the ",
      family$family, " family does not allow."
    )
  }
}

# One column a response. Used as a default and as a start, so its warnings are beside the point.
maximum_likelihood <- function(design) {
  fit_one <- function(y) {
    fit <- stats::glm.fit(
      design$x, y, design$weights,
      offset = design$offset, family = design$family
    )
    fit$coefficients
  }
  coef <- with_model_errors(suppressWarnings(apply(design$y, 2L, fit_one)))
  if (ncol(design$y) == 1L) as.vector(coef) else matrix(coef, ncol(design$x))
}

# An iterative fit stops short of a perfect one by far more than rounding. If it is that close, the
# perfect fit is what was meant.
settle_perfect_fit <- function(coef, design) {
  design <- observed_rows(design)
  linked <- linked_response(design)
  eta <- linear_predictors(design, matrix(na_to_zero(coef), ncol(design$x)))
  if (max(abs(linked - eta)) <= 1e-7 * max(abs(eta), 1) && !is_least_squares(design$family)) {
    coef[] <- least_squares(list(x = design$x, y = linked, offset = design$offset))
  }
  coef
}
