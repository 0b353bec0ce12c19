# Starting directions for the general solver: dim x r matrices, one after another.
frame_starts <- function(frame, control) {
  rows <- sample_rows(frame)
  published <- is_paper_method(control)
  starts <- if (published) paper_starts(rows, control) else outer(colMeans(rows), c(-1, 1))
  if (!published || frame$dim == 1L || all(starts == 0)) {
    starts <- cbind(starts, diag(1, frame$dim, 1L), diag(-1, frame$dim, 1L))
  }
  if (frame$r == 1L) {
    return(as.double(starts))
  }
  others <- private_uniform(length(starts) * (frame$r - 1L), control, stream = 1L) - 0.5
  c(
    if (!published && is.null(frame$triples)) start_from_smaller(frame, control),
    rbind(starts, matrix(others, ncol = ncol(starts)))
  )
}

# Influences in the solver's coordinates, scaled to unit length: all of them, or of a large problem
# an even sample. For directions vv' the observations themselves take their place.
sample_rows <- function(frame) {
  width <- ncol(frame$x) * max(ncol(frame$residual), 1L)
  chosen <- spaced_rows(nrow(frame$x), max(64, 2^20 %/% width))
  rows <- frame$x[chosen, , drop = FALSE]
  if (!is.null(frame$residual) && frame$outer_sign == 0) {
    m <- ncol(frame$residual)
    rows <- rows[, rep(seq_len(ncol(rows)), m), drop = FALSE] *
      frame$residual[chosen, rep(seq_len(m), each = ncol(rows)), drop = FALSE]
    if (!is.null(frame$shift)) rows <- shift_columns(rows, frame$shift)
  }
  unit_rows(if (is.null(frame$basis)) rows else rows %*% frame$basis)
}

# Random observations, negated, and the first axis of spherical PCA.
paper_starts <- function(rows, control) {
  drawn <- order(private_uniform(nrow(rows), control))[seq_len(min(control$starts, nrow(rows)))]
  axis <- svd(rows, nu = 0L, nv = 1L)$v
  cbind(-t(rows[drawn, , drop = FALSE]), if (sum(rows %*% axis) > 0) -axis else axis)
}

# The best r - 1 directions and one more. For a phi within [0, 1], a further factor can only lower
# the objective, so the depth found never rises with r.
start_from_smaller <- function(frame, control) {
  frame$r <- frame$r - 1L
  frame$cone <- NULL
  smaller <- if (frame$r == 1L && is_step(frame$phi) && is.null(frame$basis)) {
    model <- new_model("location", frame$x)
    t(solve_tukey(model, matrix(0, frame$dim), frame$phi$tie_weight, control)$direction)
  } else {
    minimise_frame(frame, control)$direction
  }
  extra <- private_uniform(frame$dim, control, stream = 2L) - 0.5
  c(smaller, unit_vector(extra - smaller %*% crossprod(smaller, extra)))
}
