# `resolve(shape)` gives the space for p x m directions, in one of two forms:
#   list(basis = )  a linear space, by an orthonormal basis
#   list(core = )   any other, as src/part_space.h knows it
new_space <- function(label, resolve, needs_basis = TRUE) {
  structure(
    list(version = format_version, label = label, resolve = resolve, needs_basis = needs_basis),
    class = "tukeyfy_space"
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
  list(basis = basis)
}

#' Spaces of directions
#'
#' Confine the directions that a depth is minimised over. A direction has the shape of an influence:
#' a vector of length \eqn{k}, or a \eqn{p \times m} matrix, which is read column by column where a
#' vector is needed. Fewer directions can only raise a depth.
#'
#' The first three spaces, and `space_affine()` with `b = 0`, are linear. Only they allow `r` above 1
#' and `method = "exact"`.
#'
#' @param basis A matrix whose columns span the space.
#' @param A,B For `space_bilinear()`, the directions are `A %*% C %*% t(B)` for any `C`, and `NULL`
#'   stands for the identity. For `space_affine()`, `A` has one constraint a row.
#' @param b For `space_affine()`, the unit directions `v` with `A %*% v == b`.
#' @param zero Positions of entries that must be zero.
#' @param s The most entries that may be non-zero. With [regression_depth()] this gives the sparse
#'   regression depth of Chen, Gao and Ren. An intercept counts as an entry.
#' @param project A function that takes a direction and returns the nearest point of a cone, in the
#'   same shape. Its result is then scaled to unit length.
#' @return An object of class `tukeyfy_space`, to pass as `space`.
#' @examples
#' fit <- lm(mpg ~ wt + hp + qsec, mtcars)
#' regression_depth(fit)
#' regression_depth(fit, space = space_sparse(2))
#' regression_depth(fit, space = space_affine(zero = 3:4))
#' halfspace_depth(colMeans(trees), trees, space = space_custom(function(v) pmax(v, 0)))
#' @name space
NULL

#' @rdname space
#' @export
space_linear <- function(basis) {
  if (missing(basis)) stop_absent("basis")
  basis <- as_data_matrix(basis, "basis")
  new_space("linear space", function(shape) {
    check_space_size(nrow(basis), prod(shape), "basis", "rows")
    linear_space(split_space(basis)$inside)
  })
}

#' @rdname space
#' @export
space_bilinear <- function(A = NULL, B = NULL) {
  factors <- list(A = A, B = B)
  for (arg in c("A", "B")) {
    if (!is.null(factors[[arg]])) factors[[arg]] <- as_data_matrix(factors[[arg]], arg)
  }
  basis_of <- function(arg, size) {
    if (is.null(factors[[arg]])) {
      return(diag(size))
    }
    check_space_size(nrow(factors[[arg]]), size, arg, "rows")
    split_space(factors[[arg]])$inside
  }
  new_space("bilinear space", function(shape) {
    linear_space(kronecker(basis_of("B", shape[2L]), basis_of("A", shape[1L])))
  })
}

#' @rdname space
#' @export
space_symmetric <- function() {
  new_space("symmetric directions", function(shape) {
    if (shape[1L] != shape[2L]) {
      stop_tukeyfy(
        "shape", "`space` is symmetric, but the influences are ", shape[1L], " x ", shape[2L], "."
      )
    }
    linear_space(symmetric_basis(shape[1L]))
  })
}

symmetric_basis <- function(size) {
  position <- matrix(seq_len(size^2), size)
  upper <- upper.tri(position, diag = TRUE)
  entries <- c(position[upper], t(position)[upper])
  basis <- matrix(0, size^2, sum(upper))
  basis[cbind(entries, seq_len(sum(upper)))] <- ifelse(diag(size)[upper] == 1, 1, sqrt(0.5))
  basis
}

#' @rdname space
#' @export
space_affine <- function(A = NULL, b = 0, zero = NULL) {
  if (is.null(A) && is.null(zero)) stop_tukeyfy("argument", "Give `A` or `zero`.")
  equalities <- if (!is.null(A)) as_equalities(A, b)
  zero <- vapply(zero, check_whole, integer(1L), "zero")
  new_space("affine space", function(shape) {
    size <- prod(shape)
    if (any(zero > size)) stop_argument("zero", paste("at most", size), max(zero))
    if (!is.null(A)) check_space_size(ncol(equalities$A), size, "A", "columns")
    axes <- diag(size)
    if (is.null(A)) {
      return(linear_space(axes[, -zero, drop = FALSE]))
    }
    affine_space(rbind(equalities$A, axes[zero, , drop = FALSE]), c(equalities$b, 0 * zero))
  })
}

# A vector `A` is one equality, and a single `b` serves them all.
as_equalities <- function(A, b) {
  A <- as_data_matrix(if (is.null(dim(A)) && is.atomic(A)) rbind(A) else A, "A")
  b <- as.vector(as_data_matrix(b, "b"))
  if (!length(b) %in% c(1L, nrow(A))) {
    stop_tukeyfy("shape", "`b` has ", length(b), " values, but `A` has ", nrow(A), " rows.")
  }
  list(A = A, b = rep_len(b, nrow(A)))
}

affine_space <- function(A, b) {
  solutions <- solve_equalities(A, b)
  if (all(b == 0)) {
    return(linear_space(solutions$free))
  }
  length <- if (is.null(solutions)) Inf else sqrt(sum(solutions$anchor^2))
  if (length > 1 + 1e-9 || (ncol(solutions$free) == 0L && length < 1 - 1e-9)) {
    stop_tukeyfy("space", "No unit direction satisfies `A %*% v == b` in `space`.")
  }
  list(core = list(kind = "affine", normals = solutions$normals, anchor = solutions$anchor))
}

#' @rdname space
#' @export
space_sparse <- function(s) {
  if (missing(s)) stop_absent("s")
  s <- check_whole(s, "s")
  new_space(paste0(s, "-sparse directions"), needs_basis = FALSE, function(shape) {
    if (s < prod(shape)) list(core = list(kind = "sparse", nonzeros = s)) else list()
  })
}

#' @rdname space
#' @export
space_custom <- function(project) {
  if (missing(project)) stop_absent("project")
  check_function(project, "project")
  new_space("custom space", needs_basis = FALSE, function(shape) {
    checked <- function(direction) {
      if (shape[2L] > 1L) dim(direction) <- shape
      check_returned(project(direction), length(direction), "`project` of space_custom()")
    }
    list(core = list(kind = "custom", project = checked))
  })
}

#' @export
print.tukeyfy_space <- function(x, ...) {
  cat("<", x$label, ">\n", sep = "")
  invisible(x)
}
