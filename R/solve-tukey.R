# Tukey's depth proper: the indicator with r = 1, over all directions. A zero influence counts
# `tie_weight`.
solve_tukey <- function(model, queries, tie_weight, control) {
  found <- .Call(C_tukey_depth, model, queries, control)
  outcome <- c("done", "out of time", "hopeless")[found$outcome + 1L]
  discount <- (1 - tie_weight) * found$ties
  answer <- list(
    count = found$count - discount,
    lower = found$lower - discount,
    exact = found$lower == found$count,
    method = depth_methods[found$method],
    evaluations = found$evaluations,
    converged = outcome == "done",
    direction = found$direction
  )
  if (any(outcome == "hopeless") && is.infinite(control$time_limit)) {
    stop_hopeless(model, slice_answer(answer, match("hopeless", outcome)))
  }
  answer
}

stop_hopeless <- function(model, answer) {
  stop_tukeyfy(
    "hopeless", '`method = "exact"` is hopeless for ', nrow(model$x), " observations in ",
    ncol(answer$direction), " dimensions: it would take hours or more. A query's count is between ",
    answer$lower, " and ", answer$count, '. Use `method = "search"`, or set `time_limit` to get ',
    "such an interval as the result."
  )
}

# Sorting one column once lets each query bisect it.
sort_for_bisection <- function(model) {
  if (model$kind == "location" && ncol(model$x) == 1L) {
    model$x <- matrix(sort(model$x, method = "radix"), dimnames = list(NULL, colnames(model$x)))
    model$sorted <- TRUE
  }
  model
}

# In a linear space it is the same problem for the projected influences.
solve_tukey_in_space <- function(problem, query, control) {
  rows <- influence_rows(problem$model, query, control, problem$basis)
  answer <- solve_tukey(rows_model(rows), matrix(rows$value), problem$phi$tie_weight, control)
  answer$direction <- tcrossprod(answer$direction, problem$basis)
  answer
}
