# A problem is a model with the definition of the depth wanted, checked and ready to solve.
#   basis, core      the space (see model-space.R); both NULL for all directions
#   r, cone          the subspace's dimension, and the matrix that takes its cone to the orthant
#   rank_one         whether directions are +-vv'
#   counting         whether this is Tukey's problem: the indicator, r = 1, a linear space
#   label, direction_names   for the result
new_problem <- function(model, phi, standardize, space, r, control, rank_one = FALSE) {
  check_control(control)
  check_phi(phi)
  if (!is.function(standardize) && !isTRUE(standardize) && !isFALSE(standardize)) {
    stop_argument("standardize", "TRUE, FALSE or a function", standardize)
  }
  check_model_size(model)
  problem <- c(
    list(model = model, phi = phi, standardize = standardize, rank_one = rank_one),
    resolve_subspace(r, model),
    resolve_space(space, model)
  )
  linear <- is.null(problem$core) && !rank_one
  problem$counting <- is_step(phi) && problem$r == 1L && linear
  if (!problem$counting) check_meaningful(problem, linear, control)
  problem$label <- describe_problem(problem, space)
  problem$direction_names <- direction_names(model, problem$r)
  if (problem$counting && is.null(problem$basis)) problem$model <- sort_for_bisection(model)
  problem
}

check_model_size <- function(model) {
  width <- model_width(model)
  limit <- if (model$m > 1L && ncol(model$x) > 1L) most_basis_width else most_width
  if (width > limit) stop_limit("The number of parameters", width, limit)
  if (min(width, nrow(model$x)) > most_rank) {
    stop_limit("The smaller side of the data", min(width, nrow(model$x)), most_rank)
  }
}

resolve_subspace <- function(r, model) {
  if (!is.matrix(r)) {
    return(list(r = check_whole(r, "r", most = model_width(model))))
  }
  generators <- as_data_matrix(r, "r")
  square <- nrow(generators) == ncol(generators) && nrow(generators) <= model_width(model)
  generators <- t(unit_rows(t(generators)))
  if (!square || rcond(generators) < 1e-10) {
    stop_tukeyfy(
      "argument", "As a matrix, `r` must be square with independent columns, the generators of a ",
      "cone, and no larger than the number of parameters."
    )
  }
  # In one dimension both cones give the same depth, as a direction may be turned round.
  list(r = nrow(generators), cone = if (nrow(generators) > 1L) t(solve(generators)))
}

check_meaningful <- function(problem, linear, control) {
  if (problem$r > 1L && !linear) {
    stop_tukeyfy("combination", "`r` above 1 needs a linear `space`, and no `rank`.")
  }
  if (control$method == "exact") {
    stop_tukeyfy(
      "combination", '`method = "exact"` needs the indicator as `phi`, `r = 1` and a linear ',
      "`space`. Polished depths are found by search."
    )
  }
  if (control$method == "mm" && control$step == "universal" && (problem$r > 1L || !linear)) {
    stop_tukeyfy("combination", '`step = "universal"` needs `r = 1` and a linear `space`.')
  }
}

describe_problem <- function(problem, space) {
  parts <- c(
    if (problem$phi$label != "indicator") problem$phi$label,
    if (problem$r > 1L) paste("r =", problem$r),
    if (problem$rank_one) "rank 1",
    space$label
  )
  if (length(parts) > 0L) paste(parts, collapse = "; ")
}

direction_names <- function(model, r) {
  names <- influence_names(model)
  if (r > 1L && !is.null(names)) {
    paste0(names, ".", rep(seq_len(r), each = length(names)))
  } else {
    names
  }
}

solve_problem <- function(problem, queries, control) {
  tuned <- problem$counting && !is_paper_method(control) &&
    (fits_vectorised(problem$model) || control$method == "exact")
  answer <- if (tuned && is.null(problem$basis)) {
    solve_tukey(problem$model, queries, problem$phi$tie_weight, control)
  } else {
    solve_each(problem, queries, control, if (tuned) solve_tukey_in_space else solve_polished)
  }
  if (isTRUE(problem$model$symmetric) && is.null(problem$basis) && is.null(problem$core)) {
    answer$direction <- symmetric_directions(answer$direction, model_shape(problem$model)[1L])
  }
  answer
}

# Binds the answers of solver(problem, query, control), one query at a time.
solve_each <- function(problem, queries, control, solver) {
  if (ncol(queries) == 0L) {
    return(empty_answer(model_width(problem$model) * problem$r))
  }
  bind_answers(lapply(seq_len(ncol(queries)), function(k) solver(problem, queries[, k], control)))
}

# A symmetric influence sees only the symmetric part of a direction.
symmetric_directions <- function(directions, size) {
  for (columns in split(seq_len(ncol(directions)), (seq_len(ncol(directions)) - 1L) %/% size^2)) {
    mirrored <- as.vector(t(matrix(columns, size)))
    directions[, columns] <- unit_rows(directions[, columns, drop = FALSE] + directions[, mirrored])
  }
  directions
}
