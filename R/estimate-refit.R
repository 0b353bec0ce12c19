# Solves a specification of any kind, such as a stored fit's with other rows. The parameters are
# `theta` in the result's `found`.
estimate <- function(specification) {
  estimator <- switch(specification$kind,
    location = estimate_location,
    regression = estimate_regression,
    glm = estimate_glm,
    covariance = estimate_covariance,
    equations = estimate_equations
  )
  estimator(specification)
}
