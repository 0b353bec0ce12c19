#' @rdname composite_depth
#' @param start For estimating equations, a parameter to start from. Its names name the parameters.
#' @export
composite_depth.function <- function(object, ..., start, within = NULL, phi = NULL,
                                     standardize = TRUE, na.rm = FALSE,
                                     control = depth_control()) {
  check_dots_empty(...)
  if (missing(start)) stop_absent("start")
  if (is.list(start) && all(lengths(start) == 1L)) start <- unlist(start)
  if (!is.numeric(start) || length(start) == 0L || has_unusable(as.double(start))) {
    stop_argument("start", "finite numbers", start)
  }
  storage.mode(start) <- "double"
  influences <- as_numeric_matrix(object(start), "object(start)")
  as_data_matrix(influences, "object(start)", na.rm)
  # The rows in use stand for the data, so that a bootstrap can draw from them.
  specification <- new_specification(
    "equations", if (is.null(phi)) phi_indicator() else phi, standardize, control,
    equations = object, start = start, shape = dim(influences),
    data = matrix(which(rowSums(!is.finite(influences)) == 0)),
    region = resolve_region(within, length(start), names(start))
  )
  title <- paste0("Deepest solution", if (!is.null(specification$region)) " in the region")
  call <- generic_call(match.call(), "composite_depth")
  fit <- new_fit(
    specification, estimate_equations, "tukeyfy_equations", title, call,
    function(theta) replace(start, TRUE, theta)
  )
  fit$specification$start <- fit$coefficients
  if (is.null(specification$region)) warn_of_equations(fit)
  fit
}

# The influences of the rows in use, or NULL if `theta` is outside the model.
equation_values <- function(specification, theta) {
  values <- suppressWarnings(specification$equations(replace(specification$start, TRUE, theta)))
  if (is.data.frame(values)) values <- as.matrix(values)
  shape <- specification$shape
  if (length(values) == 1L && is.na(values)) {
    return(NULL)
  }
  if (!is.numeric(values) || length(values) != prod(shape) || NROW(values) != shape[1L]) {
    stop_tukeyfy(
      "callback", "`object` must return ", shape[1L], " x ", shape[2L], " numbers, as it did at ",
      "`start`, not ", describe_value(values), "."
    )
  }
  values <- matrix(as.double(values), shape[1L])[specification$data, , drop = FALSE]
  if (!has_unusable(values)) values
}

estimate_equations <- function(specification) {
  control <- specification$control
  first <- equation_values(specification, specification$start)
  rank_of <- function(values) length(independent_columns(values, control))
  rank <- rank_of(first)
  # Far from the data, rows or whole equations may vanish, which looks deep and is no solution.
  vanished <- function(values) sum(rowSums(abs(values)) < 1e-250)
  most_vanished <- vanished(first) + length(specification$start) + nrow(first) / 10
  values_at <- function(theta) {
    values <- equation_values(specification, theta)
    if (!is.null(values) && vanished(values) <= most_vanished) values
  }
  solver <- function(problem, theta, control) {
    values <- values_at(theta)
    if (is.null(values) || rank_of(values) < rank) {
      stop_tukeyfy("mean", "The equations are undefined or degenerate at the parameters found.")
    }
    problem$model$x <- values
    problem$model$sorted <- NULL
    solve_problem(problem, matrix(0, ncol(values)), control)
  }
  problem <- specified_problem(specification, new_model("location", first))
  start <- as.vector(specification$start)
  steps <- equation_steps(values_at, start, rescale = is_step(specification$phi), control)
  new_estimate(climb(specification, estimate_equations, steps, problem, solver), problem, solver)
}

#' @export
residuals.tukeyfy_equations <- function(object, ...) {
  check_dots_empty(...)
  equation_values(object$specification, object$coefficients)
}

stop_no_model <- function() {
  stop_tukeyfy(
    "argument", "A fit of estimating equations has no model to predict or draw. Use coef(), or ",
    "residuals() for its influences."
  )
}

#' @export
fitted.tukeyfy_equations <- function(object, ...) stop_no_model()

#' @export
predict.tukeyfy_equations <- function(object, ...) stop_no_model()

#' @export
picture.tukeyfy_equations <- function(x, ...) stop_no_model()
