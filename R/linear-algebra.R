# R may not look up from a few long vector operations for seconds, so those on large data ask it to.
interruptibly <- function(result) {
  .Call(C_check_interrupt)
  result
}

unit_vector <- function(values) {
  values <- values / max(abs(values), .Machine$double.xmin)
  values / max(sqrt(sum(values^2)), 1)
}

# The largest entry of each row, in size.
row_sizes <- function(values) {
  sizes <- interruptibly(abs(values))
  sizes[cbind(seq_len(nrow(sizes)), max.col(sizes, "first"))]
}

# Zero rows stay zero.
unit_rows <- function(values) {
  values <- values / pmax(row_sizes(values), .Machine$double.xmin)
  values / pmax(sqrt(rowSums(values^2)), 1)
}

# As rep(each = ), which is several times slower.
down_columns <- function(row, values) interruptibly(rep.int(row, rep.int(nrow(values), length(row))))

scale_columns <- function(values, factors) values * down_columns(factors, values)

shift_columns <- function(values, offsets) values - down_columns(offsets, values)

for_columns <- function(values, summary) {
  summaries <- vapply(seq_len(ncol(values)), function(j) summary(interruptibly(values[, j])), 0)
  stats::setNames(summaries, colnames(values))
}

column_medians <- function(values) for_columns(values, stats::median)

# The median size of each column's non-zero entries, or 0 for a column of zeros.
typical_sizes <- function(values) {
  for_columns(values, function(column) if (any(column != 0)) stats::median(abs(column[column != 0])) else 0)
}

# The same with 1 for a column of zeros, so that it can be divided by.
column_units <- function(values) {
  sizes <- typical_sizes(values)
  ifelse(sizes > 0, sizes, 1)
}

# Orthonormal bases of the column space and of its complement.
split_space <- function(vectors) {
  decomposition <- qr(t(unit_rows(t(vectors))), tol = 1e-10)
  basis <- qr.Q(decomposition, complete = TRUE)
  inside <- seq_len(ncol(basis)) <= decomposition$rank
  list(inside = basis[, inside, drop = FALSE], outside = basis[, !inside, drop = FALSE])
}

# The solutions of `matrix %*% x == target`: the shortest one as `anchor`, and orthonormal bases of
# the `normals` and of the `free` directions. NULL if there are none.
solve_equalities <- function(matrix, target) {
  bases <- split_space(t(matrix))
  anchor <- double(ncol(matrix))
  if (ncol(bases$inside) > 0L) {
    sizes <- pmax(row_sizes(matrix), .Machine$double.xmin)
    reduced <- qr(matrix %*% bases$inside / sizes, LAPACK = TRUE)
    anchor <- drop(bases$inside %*% qr.coef(reduced, target / sizes))
  }
  slack <- 1e-9 * (rowSums(abs(matrix)) * max(abs(anchor)) + abs(target))
  if (isTRUE(all(abs(matrix %*% anchor - target) <= slack))) {
    list(anchor = anchor, normals = bases$inside, free = bases$outside)
  }
}

# For `values` of full column rank: `rows`, an orthonormal basis of its columns, and `map`, with
# values %*% map == rows. Large rows go first, which keeps the small ones accurate beside them.
orthonormalise <- function(values) {
  units <- pmax(row_sizes(t(values)), .Machine$double.xmin)
  order <- order(row_sizes(scale_columns(values, 1 / column_units(values))), decreasing = TRUE)
  decomposition <- qr(scale_columns(values[order, , drop = FALSE], 1 / units), LAPACK = TRUE)
  triangle <- qr.R(decomposition)
  diag(triangle)[diag(triangle) == 0] <- .Machine$double.eps
  map <- backsolve(triangle, diag(ncol(values)))[order(decomposition$pivot), , drop = FALSE]
  list(rows = qr.Q(decomposition)[order(order), , drop = FALSE], map = map / units)
}

# A matrix W with t(W) %*% square %*% W the identity, or NULL unless `square` is positive definite.
inverse_root <- function(square) {
  if (!all(is.finite(square)) || any(diag(square) <= 0)) {
    return(NULL)
  }
  units <- sqrt(diag(square))
  spectrum <- eigen(scale_columns(square / units, 1 / units), symmetric = TRUE)
  if (min(spectrum$values) > 1e-14 * nrow(square)) {
    scale_columns(spectrum$vectors, 1 / sqrt(spectrum$values)) / units
  }
}

# Overflow becomes the largest value allowed, and an undefined result 0.
bounded <- function(values) pmin(pmax(replace(values, is.na(values), 0), -largest_value), largest_value)

symmetric_part <- function(square) square / 2 + t(square) / 2

# `count` row numbers at most, from all over 1:n.
spaced_rows <- function(n, count) unique(as.integer(round(seq(1, n, length.out = min(n, count)))))

# Whether a square matrix is symmetric and has no negative eigenvalue, up to rounding.
is_semidefinite <- function(square) {
  units <- sqrt(pmax(abs(diag(square)), .Machine$double.xmin))
  scaled <- scale_columns(square / units, 1 / units)
  slack <- sqrt(.Machine$double.eps)
  all(is.finite(scaled)) && max(abs(scaled - t(scaled))) <= slack &&
    min(eigen(scaled, symmetric = TRUE, only.values = TRUE)$values) >= -slack
}
