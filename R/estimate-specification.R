# A "specification" holds all that an estimate depends on, as plain data, so that a stored fit can
# still be refitted to a bootstrap sample:
#   kind               "location", "regression", "glm" or "covariance"
#   data or design     the observations (see input-design.R)
#   phi, standardize, region, control, and whatever else its kind needs
new_specification <- function(kind, phi, standardize, control, ...) {
  check_flag(standardize, "standardize")
  if (is_paper_method(check_control(control))) {
    stop_tukeyfy("combination", '`control` cannot use "sap" or "mm" here: they only minimise.')
  }
  list(kind = kind, phi = phi, standardize = standardize, control = control, ...)
}

# Returns list(target, found): see maximise-solver.R.
estimate <- function(specification) {
  estimator <- switch(specification$kind,
    location = estimate_location,
    regression = estimate_regression,
    glm = estimate_glm,
    covariance = estimate_covariance
  )
  estimator(specification)
}

# The target that scores a model's parameters as they are.
model_target <- function(specification, model) {
  control <- specification$control
  problem <- new_problem(model, specification$phi, specification$standardize, NULL, 1L, control)
  list(problem = problem, solver = solve_problem)
}

# Whether the exact algorithms for one or two parameters apply.
wants_exact_maximum <- function(specification) {
  is.null(specification$region) && is_step(specification$phi) &&
    specification$phi$tie_weight == 1 && specification$control$method != "search"
}

# Maximises by the general solver. Within a region that has an inside, it also starts from the
# deepest parameter of all, which may lie there.
climb <- function(specification, target) {
  region <- specification$region
  has_inside <- identical(region$kind, "custom") ||
    any(region$lower < region$upper & (is.finite(region$lower) | is.finite(region$upper)))
  if (has_inside) {
    specification$region <- NULL
    free <- estimate(specification)$found$theta
    target$starts <- cbind(na_to_zero(free), target$starts)
  }
  maximise_target(target, region, specification$control)
}

# `shape_coefficients` turns the parameter vector into what coef() returns.
new_fit <- function(specification, class, title, call, shape_coefficients) {
  result <- estimate(specification)
  fit <- c(
    list(version = format_version, coefficients = shape_coefficients(result$found$theta)),
    score_estimate(result$target, result$found, specification$control),
    list(title = title, call = call, specification = specification)
  )
  structure(fit, class = c(class, "tukeyfy_fit"))
}
