# The one road from a model and its queries to a depth result.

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
  watched <- ncol(queries) > 1L && (control$future || control$progress)
  answer <- if (watched && !control$future && identical(solver, solve_problem)) {
    # The core reports for itself, and so makes its shared set-up once.
    with_progress(control, function(report) solver(c(problem, report = report), queries, control))
  } else if (watched) {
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
