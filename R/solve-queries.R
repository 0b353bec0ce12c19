# The one road from a model and its queries to a depth result.
#
# Solvers return an "answer": a list with one element, or matrix row, a query.
#   count, lower   n times the depth, and a proven bound on it (NA if there is none)
#   exact, method, evaluations, converged   as depth_details() reports them
#   direction      a matrix
#   trace          a list, or absent
# A result for locations adds the queries themselves as `point`, to draw their halfspaces.

# `queries` has one query a column. `title` names the depth in print().
compute_depth <- function(model, queries, phi, standardize, space, r, control, title) {
  problem <- new_problem(model, phi, standardize, space, r, control)
  problem_depth(problem, queries, control, title)
}

# `solver` stands in for solve_problem() where a query must first be turned into residuals.
problem_depth <- function(problem, queries, control, title, solver = solve_problem) {
  entries <- ncol(queries) * model_width(problem$model) * problem$r
  if (entries > .Machine$integer.max) {
    stop_limit("The number of queries times parameters", entries, .Machine$integer.max)
  }
  answer <- answer_queries(queries, control, solver, problem)
  if (problem$model$kind == "location") answer$point <- t(unname(queries))
  new_depth(answer, dimnames(queries)[[2L]], title, problem)
}

# Calls solver(problem, queries, control) on the complete queries, over workers if asked. The
# others get a missing answer.
answer_queries <- function(queries, control, solver, problem) {
  complete <- NULL
  if (anyNA(queries)) {
    complete <- colSums(is.na(queries)) == 0
    queries <- queries[, complete, drop = FALSE]
  }
  answer <- if (ncol(queries) > 1L && (control$future || control$progress)) {
    bind_answers(map_chunks(ncol(queries), control, solve_chunk, solver, problem, queries))
  } else {
    solver(problem, queries, control)
  }
  if (!all(answer$converged)) warn_unconverged(answer)
  if (is.null(complete)) answer else slice_answer(answer, ifelse(complete, cumsum(complete), NA))
}

solve_chunk <- function(indices, control, solver, problem, queries) {
  solver(problem, queries[, indices, drop = FALSE], control)
}

empty_answer <- function(width) {
  list(
    count = double(), lower = double(), exact = logical(), method = character(),
    evaluations = double(), converged = logical(), direction = matrix(0, 0L, width)
  )
}

slice_answer <- function(answer, indices) {
  indices <- as.integer(indices)
  lapply(answer, function(field) {
    if (is.matrix(field)) field[indices, , drop = FALSE] else field[indices]
  })
}

bind_answers <- function(answers) {
  fields <- names(answers[[1L]])
  names(fields) <- fields
  lapply(fields, function(field) {
    parts <- lapply(answers, `[[`, field)
    do.call(if (is.matrix(parts[[1L]])) rbind else c, parts)
  })
}

warn_unconverged <- function(answer) {
  stopped <- !answer$converged
  share <- paste(sum(stopped), "of", length(stopped), "queries")
  if (any(answer$method[stopped] == "exact")) {
    warn_tukeyfy(
      "time_limit", "Exact work reached `time_limit` for ", share,
      ". Their true counts lie between `lower` and `count` in depth_details()."
    )
  } else {
    warn_tukeyfy(
      "iterations", "The solver ran out of iterations for ", share,
      ". See `converged` in depth_details(), and `max_iterations` in depth_control()."
    )
  }
}
