# A measure is what a number counts: one unit of the package units, one unit of a difftime, or the
# days of a Date or the seconds of a POSIXct. A plain number has none, and is taken to be in the
# measure of whatever it meets. A data matrix keeps its columns' as the attribute `measures`.

measure_of <- function(value) {
  kind <- if (is.object(value)) intersect(class(value), c("units", "difftime", "Date", "POSIXct"))
  if (length(kind) > 0L) structure(1, units = attr(value, "units", exact = TRUE), class = kind[1L])
}

describe_measure <- function(measure) {
  unit <- attr(measure, "units")
  if (is.null(unit)) paste0("a <", class(measure), ">") else paste("in", as.character(unit))
}

in_measure <- function(value, measure, what) {
  own <- measure_of(value)
  if (is.null(own) || is.null(measure) || identical(own, measure)) {
    return(value)
  }
  if (inherits(own, "units")) check_installed("units", paste0(what, ", in other units,"))
  converted <- if (identical(class(own), class(measure))) {
    # An hms refuses any unit but seconds, so it goes as a plain difftime.
    oldClass(value) <- class(own)
    tryCatch(`units<-`(value, units(measure)), error = function(error) NULL)
  }
  if (is.null(converted)) {
    stop_tukeyfy(
      "type", what, " is ", describe_measure(own), ", but must be ", describe_measure(measure),
      " to match the data."
    )
  }
  converted
}

# A list with a measure or NULL for each column, or NULL if no column has one.
measures_of <- function(data) attr(data, "measures", exact = TRUE)

with_measures <- function(data, measures) {
  if (any(lengths(measures) > 0L)) attr(data, "measures") <- unname(measures)
  data
}

# The columns of a matrix, which are in the measures `from`, in the measures `to`.
convert_columns <- function(values, from, to, arg) {
  attr(values, "measures") <- NULL
  for (j in which(lengths(from) > 0L)) {
    column <- values[, j]
    attributes(column) <- attributes(from[[j]])
    name <- if (is.null(colnames(values))) j else colnames(values)[j]
    values[, j] <- unclass(in_measure(column, to[[j]], column_phrase(name, arg)))
  }
  values
}

column_phrase <- function(name, arg) paste0("Column `", name, "` of `", arg, "`")

# The measures of the variances of the columns of `data`.
squared_measures <- function(data) {
  if (is.null(measures_of(data))) {
    return(NULL)
  }
  check_installed("units", "Data with units")
  lapply(measures_of(data), function(measure) if (!is.null(measure)) measure^2)
}

# For values, such as coefficients, whose measure the data do not settle.
check_no_measure <- function(value, arg) {
  if (!is.null(measure_of(value)) || !is.null(measures_of(value))) {
    stop_tukeyfy(
      "type", "`", arg, "` has units, which cannot be matched to the data's. Give plain numbers, ",
      "in the units that the data imply."
    )
  }
  value
}
