# A space for the directions of one model, as src/model/space.h knows it: a list with its `kind`,
# and what that kind needs.
resolve_space <- function(space, model) {
  if (is.null(space)) {
    return(whole_space)
  }
  space <- check_space(space)
  shape <- model_shape(model)
  size <- prod(shape)
  if (size > most_basis_width && !space$kind %in% c("sparse", "custom")) {
    stop_limit("The number of parameters in this `space`", size, most_basis_width)
  }
  switch(space$kind,
    linear = linear_space(column_basis(space$basis, "basis", size)),
    bilinear = linear_space(
      kronecker(column_basis(space$B, "B", shape[2L]), column_basis(space$A, "A", shape[1L]))
    ),
    symmetric = symmetric_space(shape),
    affine = affine_space(space$equalities, space$zero, size),
    sparse = if (space$nonzeros < size) space else whole_space,
    custom = custom_space(space$project, shape)
  )
}

whole_space <- list(kind = "whole")

check_space_size <- function(actual, wanted, arg, what) {
  if (actual != wanted) {
    stop_tukeyfy("shape", "`", arg, "` of `space` has ", actual, " ", what, ", not ", wanted, ".")
  }
}

linear_space <- function(basis) {
  if (ncol(basis) == 0L) stop_tukeyfy("space", "`space` holds no direction but zero.")
  list(kind = "linear", axes = basis)
}

column_basis <- function(vectors, arg, size) {
  if (is.null(vectors)) {
    return(diag(size))
  }
  check_space_size(nrow(vectors), size, arg, "rows")
  split_space(vectors)$inside
}

symmetric_space <- function(shape) {
  if (shape[1L] != shape[2L]) {
    stop_tukeyfy(
      "shape", "`space` is symmetric, but the influences are ", shape[1L], " x ", shape[2L], "."
    )
  }
  linear_space(symmetric_basis(shape[1L]))
}

symmetric_basis <- function(size) {
  position <- matrix(seq_len(size^2), size)
  upper <- upper.tri(position, diag = TRUE)
  entries <- c(position[upper], t(position)[upper])
  basis <- matrix(0, size^2, sum(upper))
  basis[cbind(entries, seq_len(sum(upper)))] <- ifelse(diag(size)[upper] == 1, 1, sqrt(0.5))
  basis
}

affine_space <- function(equalities, zero, size) {
  if (any(zero > size)) stop_argument("zero", paste("at most", size), max(zero))
  if (is.null(equalities)) {
    return(linear_space(diag(size)[, -zero, drop = FALSE]))
  }
  check_space_size(ncol(equalities$A), size, "A", "columns")
  solutions <- solve_equalities(
    rbind(equalities$A, diag(size)[zero, , drop = FALSE]), c(equalities$b, 0 * zero)
  )
  if (all(equalities$b == 0)) {
    return(linear_space(solutions$free))
  }
  length <- if (is.null(solutions)) Inf else sqrt(sum(solutions$anchor^2))
  if (length > 1 + 1e-9 || (ncol(solutions$free) == 0L && length < 1 - 1e-9)) {
    stop_tukeyfy("space", "No unit direction satisfies `A %*% v == b` in `space`.")
  }
  list(kind = "affine", axes = solutions$normals, anchor = solutions$anchor)
}

custom_space <- function(project, shape) {
  checked <- function(direction) {
    if (shape[2L] > 1L) dim(direction) <- shape
    check_returned(project(direction), length(direction), "`project` of space_custom()")
  }
  list(kind = "custom", project = checked)
}
