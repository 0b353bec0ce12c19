# One query on the general solver, which serves every phi, space and r, and the paper's algorithms.
solve_polished <- function(problem, query, control) {
  if (problem$rank_one) {
    answers <- bind_answers(lapply(c(1, -1), function(sign) {
      solve_frame(rank_one_frame(problem, query, sign, control), problem, control)
    }))
    answer <- slice_answer(answers, which.min(answers$count))
    answer$evaluations <- sum(answers$evaluations)
    return(answer)
  }
  build <- if (is.null(problem$core)) linear_frame else constrained_frame
  frame <- build(problem, query, control)
  if (control$method == "mm" && control$step == "universal") {
    frame$norms <- squared_norms(frame, problem, query, control)
  }
  answer <- solve_frame(frame, problem, control)
  if (problem$counting && is.null(problem$basis)) {
    certify(answer, problem, query, control)
  } else {
    answer
  }
}

solve_frame <- function(frame, problem, control) {
  width <- model_width(problem$model)
  if (frame$dim == 0L) frame <- zero_frame(problem)
  if (frame$dim < frame$r) {
    stop_tukeyfy(
      "combination", "`r` is ", frame$r, ", but the influences span only ", frame$dim,
      " dimensions."
    )
  }
  found <- minimise_frame(frame, control)
  exact <- frame$dim == 1L || (found$value == 0 && frame$phi$kind != "custom")
  direction <- lift_direction(frame, found$direction, width)
  answer <- general_answer(found, found$value, exact, direction, control)
  if (control$trace && is_paper_method(control)) {
    answer$trace <- list(tidy_trace(found$trace, frame, problem))
  }
  answer
}

general_answer <- function(found, count, exact, direction, control) {
  list(
    count = count,
    lower = if (exact) count else NA_real_,
    exact = exact,
    method = if (is_paper_method(control)) control$method else "search",
    evaluations = found$evaluations,
    converged = found$converged,
    direction = rbind(as.vector(direction))
  )
}

minimise_frame <- function(frame, control) {
  found <- .Call(C_minimise, frame, frame_starts(frame, control), control)
  if (is.infinite(found$value)) stop_tukeyfy("space", "`space` gave no direction but zero.")
  found
}

# Recounts a direction on the influences as given, clear of every tie.
certify <- function(answer, problem, query, control) {
  witness <- .Call(C_certify, problem$model, as.double(query), as.vector(answer$direction), control)
  ties <- witness$counts[2L] * problem$phi$tie_weight
  answer$count <- witness$counts[1L] - witness$counts[2L] + ties
  answer$exact <- answer$exact || answer$count == ties
  answer$lower <- if (answer$exact) answer$count else ties
  answer$direction <- rbind(witness$direction)
  answer
}

# The factor of L in the universal step of Theorem 3.1. Influences that are not a product of a
# design and residuals as they stand have X = 1 and R = T.
squared_norms <- function(frame, problem, query, control) {
  model <- problem$model
  squared <- function(values) norm(values, "2")^2
  as_published <- problem$counting || isFALSE(problem$standardize)
  bound <- if (model$kind == "regression" && as_published) {
    squared(model$x) * squared(model_residuals(model, query, control))
  } else if (is.null(frame$residual)) {
    nrow(frame$x) * squared(if (is.null(frame$basis)) frame$x else frame$x %*% frame$basis)
  } else {
    nrow(frame$x) * squared(influence_root(model, query, control, frame$basis, NULL)$value)
  }
  max(bound, .Machine$double.xmin)
}
