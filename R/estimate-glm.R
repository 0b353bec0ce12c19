#' Deepest generalised linear model
#'
#' The coefficients of greatest [GLM depth][glm_depth].
#'
#' @section The default `phi`:
#' The indicator fits the conditional median, and tolerates outliers in the response and in the
#' predictors. For counts the median lies up to a third below the mean, which matters only where the
#' means are small.
#'
#' The indicator is of no use when over a third of the responses lie at the end of the link's range,
#' as binary ones and zero counts do: it would send the coefficients to infinity. There the default
#' is the smooth `phi` of [glm_depth()], which fits the mean. Its influences are standardised, so
#' shrinking the residuals gains nothing, and the maximum is finite unless the classes are
#' separated. No such `phi` resists distant points, so `screen` sets aside rows whose continuous
#' predictors are gross outliers. It does not resist gross outliers among the counts.
#'
#' @param screen Whether a smooth `phi` ignores rows with grossly outlying predictors. The fit lists
#'   them as `screened`, and its depth is that among the others.
#' @param phi The function that scores each projected influence, or `NULL` for the default below.
#' @inheritParams deepest_regression
#' @inheritParams glm_depth
#' @return A fit of class `tukeyfy_glm`. See [tukeyfy_fit] for its parts and methods.
#' @family estimates
#' @examples
#' deepest_glm(stations ~ mag, quakes, poisson)
#' deepest_glm(am ~ wt, mtcars, binomial)
#' @export
deepest_glm <- function(formula, data, family = stats::gaussian(), ..., subset, weights, na.action,
                        offset, contrasts = NULL, phi = NULL, standardize = TRUE, screen = TRUE,
                        na.rm = FALSE, control = depth_control()) {
  check_dots_empty(...)
  if (missing(formula)) stop_absent("formula")
  family <- as_family(family, parent.frame())
  design <- design_from_call(match.call(), formula, parent.frame(), contrasts, na.rm, family)
  check_flag(screen, "screen")
  fit_glm(glm_design(design, family), NULL, phi, standardize, screen, control, match.call())
}

fit_glm <- function(design, within, phi, standardize, screen, control, call) {
  full <- design
  design <- observed_rows(design)
  if (is.null(phi)) {
    phi <- if (mean(is_at_end(design)) > 1 / 3) smooth_glm_phi() else phi_indicator()
  }
  kept <- if (screen && !is_step(check_phi(phi))) inlying_rows(design$x) else TRUE
  specification <- new_specification("glm", phi, standardize, control)
  title <- paste0("Deepest ", design$family$family, " GLM")
  classes <- c("tukeyfy_glm", "tukeyfy_regression")
  fit <- fit_design(specification, design_rows(design, kept), within, classes, title, call, full)
  fit$screened <- rownames(design$x)[!kept]
  fit
}

is_at_end <- function(design) abs(linked_response(design)) >= far_beyond

estimate_glm <- function(specification) {
  target_of <- function(specification) {
    problem <- glm_problem(
      specification$design, specification$phi, specification$standardize, NULL, 1L,
      specification$control
    )
    list(problem = problem, solver = solve_glm)
  }
  whole <- target_of(specification)
  found <- without_aliased(specification, specification$design$x, function(specification) {
    design <- specification$design
    if (is_step(specification$phi) && ncol(design$y) == 1L) {
      climb_linked(specification)
    } else {
      target <- target_of(specification)
      climb(specification, c(target, glm_steps(design, specification$standardize)))
    }
  })
  list(target = whole, found = found)
}

# For the indicator, this is the deepest regression of the linked response.
climb_linked <- function(specification) {
  design <- specification$design
  model <- linked_model(design)
  ends <- is_at_end(design)
  if (!any(ends) && is_simple_regression(model) && wants_exact_maximum(specification)) {
    return(deepest_line(model, specification$control))
  }
  steps <- regression_steps(model)
  if (any(ends)) steps$starts <- cbind(if (mean(ends) < 0.5) steps$starts, likelihood_start(design))
  climb(specification, c(model_target(specification, model), steps))
}

likelihood_start <- function(design) {
  coef <- tryCatch(maximum_likelihood(design), tukeyfy_error_formula = function(error) NA)
  replace(rep_len(as.vector(coef), ncol(design$x) * ncol(design$y)), is.na(coef), 0)
}

glm_steps <- function(design, standardize) {
  # Names would double the time of each step.
  design[c("x", "y")] <- lapply(design[c("x", "y")], unname)
  linked <- linked_response(design)
  predictors <- function(theta) linear_predictors(design, matrix(theta, ncol(design$x)))
  # The scores and their slopes in the linear predictor, or zeros outside the model.
  scores <- function(theta) {
    eta <- predictors(theta)
    step <- 1e-6 * max(stats::median(abs(eta)), 1e-3)
    tryCatch(
      {
        log_size <- log_score_size(design, eta)
        shift <- if (standardize) max(log_size, -1e300, na.rm = TRUE) else 0
        signed <- function(eta, log_size) sign(linked - eta) * exp(pmin(log_size - shift, 300))
        here <- signed(eta, log_size)
        values <- c(here, (signed(eta + step, log_score_size(design, eta + step)) - here) / step)
        na_to_zero(values)
      },
      tukeyfy_error_mean = function(error) double(2L * length(eta))
    )
  }
  # A step of one standard deviation moves each score by about its own size.
  basis <- function(start) {
    parts <- abs(matrix(scores(start), ncol = 2L))
    size <- sum(parts[, 1L]) / sum(parts[, 2L])
    if (!is.finite(size) || size == 0) size <- 1
    kronecker(diag(size, ncol(design$y)), principal_axes(design$x)$whiten)
  }
  list(starts = cbind(likelihood_start(design)), scores = scores, basis = basis)
}
