# Queries as users bring them, turned into a double matrix with one query a column, named by query.

# Queries that are vectors of length `width`: a matrix or data frame with one a row, or a plain
# vector, which is one query, or many if `width` is 1. `names` are those of the coordinates.
as_vector_queries <- function(value, arg, width, names = NULL) {
  if (length(dim(value)) < 2L && width > 1L) {
    check_numeric(value, paste0("`", arg, "`"))
    queries <- matrix(
      as.double(value),
      nrow = min(length(value), 1L), ncol = if (length(value) > 0L) length(value) else width,
      dimnames = list(NULL, names(value))
    )
  } else {
    queries <- as_numeric_matrix(value, arg)
  }
  check_query_values(queries, arg)
  t(match_columns(queries, arg, width, names))
}

# Queries that are matrices of dimension `shape`: one matrix, a list of them, or an array whose
# last index is the query. `labels` are the dimnames that named rows and columns must match.
as_matrix_queries <- function(value, arg, shape, labels = list(NULL, NULL)) {
  matrices <- if (is_matrix_list(value)) value else list(value)
  if (!is.list(matrices)) matrices <- asplit(matrices, 3L)
  flatten <- function(query) {
    query <- as_numeric_matrix(query, arg)
    if (!identical(dim(query), as.integer(shape))) {
      stop_tukeyfy(
        "shape", "`", arg, "` must hold ", shape[1L], " x ", shape[2L], " matrices, not ",
        nrow(query), " x ", ncol(query), "."
      )
    }
    check_query_values(query, arg)
    query <- match_columns(query, arg, shape[2L], labels[[2L]])
    t(match_columns(t(query), arg, shape[1L], labels[[1L]]))
  }
  values <- vapply(matrices, flatten, double(prod(shape)))
  matrix(values, nrow = prod(shape), dimnames = list(NULL, names(matrices)))
}

is_matrix_list <- function(value) {
  length(dim(value)) == 3L || (is.list(value) && !is.data.frame(value))
}

# A missing value gives a missing depth, but an infinite one has no meaning.
check_query_values <- function(queries, arg) {
  if (has_unusable(queries)) {
    bad <- !is.na(queries) & abs(queries) > largest_value
    if (any(bad)) stop_unusable(queries, bad, arg)
  }
}

# Puts columns in the order of `names` if both sides are fully named, and otherwise trusts position.
match_columns <- function(values, arg, width, names) {
  given <- dimnames(values)[[2L]]
  if (fully_named(given) && fully_named(names) && !identical(given, names)) {
    return(values[, match_names(given, names, arg), drop = FALSE])
  }
  if (ncol(values) != width) {
    stop_tukeyfy(
      "shape", "`", arg, "` has ", ncol(values), " values a query, but ", width, " are needed."
    )
  }
  values
}

fully_named <- function(names) !is.null(names) && !anyNA(names) && all(nzchar(names))

match_names <- function(given, wanted, arg) {
  lacking <- setdiff(wanted, given)
  unknown <- setdiff(given, wanted)
  repeated <- c(given[duplicated(given)], wanted[duplicated(wanted)])
  if (length(c(lacking, unknown, repeated)) > 0L) {
    stop_tukeyfy(
      "names", "The names in `", arg, "` do not match the data's.",
      if (length(lacking)) paste0(" Missing: ", quote_names(lacking), "."),
      if (length(unknown)) paste0(" Unknown: ", quote_names(unknown), "."),
      if (length(repeated)) paste0(" Repeated: ", quote_names(unique(repeated)), "."),
      " Use unname() to match by position."
    )
  }
  match(wanted, given)
}

# Coefficients for the columns of the design `x` and the responses `y`.
as_coefficient_queries <- function(value, arg, x, y) {
  p <- ncol(x)
  if (ncol(y) > 1L) {
    return(as_matrix_queries(value, arg, c(p, ncol(y)), list(colnames(x), colnames(y))))
  }
  if (is_matrix_list(value)) {
    return(as_matrix_queries(value, arg, c(p, 1L), list(colnames(x), NULL)))
  }
  # One column, as solve() returns coefficients, can only be one query.
  if (p > 1L && identical(dim(value), c(p, 1L))) value <- t(as_numeric_matrix(value, arg))
  as_vector_queries(value, arg, p, colnames(x))
}

# The points `x`. If they are also the data, the rows that `na.rm` has `dropped` get a missing
# depth.
as_point_queries <- function(x, data, dropped) {
  if (dropped) {
    x <- as_numeric_matrix(x, "x")
    x[!complete_rows(x), ] <- NA
  }
  as_vector_queries(x, "x", ncol(data), dimnames(data)[[2L]])
}

# One complete point, for the columns of `data`.
as_single_point <- function(value, arg, data) {
  point <- as_vector_queries(value, arg, ncol(data), colnames(data))
  if (ncol(point) != 1L || anyNA(point)) {
    stop_argument(arg, "one point with no missing value", value)
  }
  as.vector(point)
}
