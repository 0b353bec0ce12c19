# Maximises a depth over a region. solver(problem, theta, control) scores a parameter, as in
# problem_depth(), and `steps` tells how to move it:
#   model             what the cuts see, if not problem$model
#   starts            candidates, one a column
#   basis(start)      a square matrix of steps of about one standard deviation
#   snap(theta, basis), scores(theta), project(theta)   optional; see src/deepest/maxmin.h

# Efforts of the inner search, as multiples of `effort`: while climbing, to check a leader, and for
# the depth reported.
inner_effort <- c(quick = 0.15, thorough = 3, final = 30)

inner_control <- function(control, stage) {
  control$effort <- min(control$effort, 1) * inner_effort[[stage]] * sqrt(max(control$effort, 1))
  if (stage != "final" && control$method == "exact") control$method <- "auto"
  control$future <- control$progress <- control$trace <- FALSE
  control
}

exact_maximum <- function(theta) list(theta = theta, bound = Inf, exact = TRUE)

# Returns list(theta, bound, exact): `bound` is at least the depth of `theta`, in observations, and
# `exact` tells whether no parameter in the region is deeper.
maximise_depth <- function(problem, solver, steps, region, control) {
  point <- region_point(region)
  if (!is.null(point)) {
    return(exact_maximum(point))
  }
  climbing <- inner_control(control, "quick")
  # Exact depth pays off this often only in the plane.
  if (model_width(problem$model) > 2L) climbing$method <- "search"
  quick <- inner_solver(problem, solver, climbing)
  start <- deepest_start(steps$starts, quick)
  limits <- confine(region, steps$basis(start))
  if (!is.null(region)) {
    starts <- apply(bounded(steps$starts), 2L, limits$project, simplify = FALSE)
    start <- deepest_start(do.call(cbind, starts), quick)
    limits <- confine(region, steps$basis(start))
  }
  phi <- problem$phi
  maxmin <- list(
    model = if (is.null(steps$model)) problem$model else steps$model,
    phi = core_phi(phi), normalise = isTRUE(problem$standardize) && !is_step(phi),
    basis = limits$basis, quick = quick, scores = steps$scores,
    thorough = inner_solver(problem, solver, inner_control(control, "thorough")),
    project = if (is.null(region)) steps$project else limits$project,
    snap = if (is_step(phi)) snap_within(steps$snap, limits)
  )
  if (has_unusable(limits$basis)) stop_overflow()
  found <- .Call(C_maximise, maxmin, start, control)
  list(theta = found[-1L], bound = found[1L], exact = FALSE)
}

# A function of theta that gives c(count, direction). A parameter outside the model has no depth.
inner_solver <- function(problem, solver, control) {
  function(theta) {
    tryCatch(
      {
        answer <- solver(problem, matrix(theta), control)
        c(answer$count, answer$direction)
      },
      tukeyfy_error_mean = function(error) c(-1, unit_vector(rep(1, length(theta))))
    )
  }
}

deepest_start <- function(starts, inner) {
  starts <- bounded(starts)
  as.vector(starts[, which.max(apply(starts, 2L, function(theta) inner(theta)[1L]))])
}

snap_within <- function(snap, limits) {
  if (is.null(snap)) {
    return(NULL)
  }
  function(theta) {
    basis <- limits$basis
    if (!is.null(limits$at_bound)) basis <- steps_holding(basis, limits$at_bound(theta))
    limits$project(snap(theta, basis))
  }
}

# The depth of the parameter found. After a climb it is exact, or from a much stronger search.
score_estimate <- function(estimate, control) {
  found <- estimate$found
  # Only a maximiser seeks out the misses of a search, so no other estimate needs the extra effort.
  if (is.finite(found$bound)) control <- inner_control(control, "final")
  theta <- matrix(na_to_zero(found$theta))
  answer <- answer_queries(theta, control, estimate$solver, estimate$problem)
  n <- nrow(estimate$problem$model$x)
  list(depth = min(answer$count, found$bound) / n, n = n, exact = found$exact && answer$exact)
}
