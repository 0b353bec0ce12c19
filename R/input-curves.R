# Curves as users bring them, turned into arrays of curve x time x coordinate.

# A matrix or data frame has one curve a row. Given the sample that it is `like`, a value with one
# dimension less than the sample's is a single curve, and named times and coordinates are matched.
as_curves <- function(value, arg, like = NULL) {
  if (length(dim(value)) > 3L) {
    stop_tukeyfy("shape", "`", arg, "` must be curves x times, or curves x times x coordinates.")
  }
  if (length(dim(value)) == 3L) {
    curves <- array(as_numbers(value, paste0("`", arg, "`")), dim(value), unname(dimnames(value)))
  } else {
    is_vector <- is.null(dim(value))
    rows <- if (is_vector) as_row_matrix(value, arg, 0L) else as_numeric_matrix(value, arg)
    measures <- measures_of(rows)
    if (!is.null(measures) && !is.null(like)) {
      rows <- match_columns(rows, arg, ncol(like), colnames(like), measures_of(like))
    }
    curves <- array(rows, c(dim(rows), 1L), list(rownames(rows), colnames(rows), NULL))
    curves <- with_measures(curves, measures)
    if (isTRUE(dim(like)[3L] > 1L)) curves <- aperm(curves, c(3L, 1L, 2L))
  }
  if (is.null(like)) curves else match_curves(curves, arg, like)
}

match_curves <- function(curves, arg, like) {
  if (!identical(dim(curves)[-1L], dim(like)[-1L])) {
    shape <- function(curves) paste(dim(curves)[-1L], collapse = " x ")
    stop_tukeyfy(
      "shape", "A curve of `", arg, "` has ", shape(curves), " times and coordinates, but those ",
      "of `data` have ", shape(like), "."
    )
  }
  positions <- function(k) {
    given <- dimnames(curves)[[k]]
    wanted <- dimnames(like)[[k]]
    by_name <- fully_named(given) && fully_named(wanted) && !identical(given, wanted)
    if (by_name) match_names(given, wanted, arg) else TRUE
  }
  curves[, positions(2L), positions(3L), drop = FALSE]
}

# One row a curve, with the coordinates one after another.
flat_curves <- function(curves) {
  matrix(curves, nrow(curves), prod(dim(curves)[-1L]), dimnames = list(rownames(curves), NULL))
}

curves_at <- function(curves, time) matrix(curves[, time, ], nrow(curves), dim(curves)[3L])

as_times <- function(time, count) {
  if (is.null(time)) {
    return(seq_len(count))
  }
  is_clock <- inherits(time, c("Date", "POSIXt", "difftime"))
  times <- if (is_clock) as.double(time) else as.vector(as_numbers(time, "`time`"))
  if (length(times) != count || has_unusable(times) || is.unsorted(times, strictly = TRUE)) {
    stop_argument("time", paste(count, "increasing times, one for each column"), time)
  }
  times
}
