# Solvers return an "answer": a list with one element, or matrix row, a query.
#   count, lower   n times the depth, and a proven bound on it (NA if there is none)
#   exact, method, evaluations, converged   as depth_details() reports them
#   direction      a matrix
#   trace          a list, or absent
# A result for locations adds the queries themselves as `point`, to draw their halfspaces.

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
