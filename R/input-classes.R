# Numbers that come with a class, read by what the class means and not by how it is stored. `what`
# names the value at the start of a message.

# Bare doubles, with their names and dimensions.
as_numbers <- function(value, what) {
  if (is_s4_matrix(value)) value <- as.matrix(value)
  check_numeric(value, what)
  numbers <- if (inherits(value, "integer64")) {
    integer64_numbers(value, what)
  } else if (inherits(value, "haven_labelled")) {
    as.double(unclass(without_missing_codes(value)))
  } else if (is.object(value)) {
    tryCatch(as.double(value), error = function(error) stop_not_numeric(value, what))
  } else {
    as.double(value)
  }
  if (is.null(dim(value))) {
    return(stats::setNames(numbers, names(value)))
  }
  array(numbers, dim(value), dimnames(value))
}

# Such as those of the package Matrix.
is_s4_matrix <- function(value) isS4(value) && !is.list(value) && length(dim(value)) == 2L

# The methods of bit64 are not loaded by reading its objects from a file.
integer64_numbers <- function(value, what) {
  check_installed("bit64", paste0(what, ", of class <integer64>,"))
  numbers <- as.vector(suppressWarnings(as.double(value)))
  large <- which(abs(numbers) >= 2^53)
  if (length(unique(numbers[large])) < length(unique(as.character(value[large])))) {
    stop_tukeyfy(
      "value", what, " has <integer64> values too large for doubles to tell apart. ",
      "Subtract a typical value first."
    )
  }
  numbers
}

# SPSS declares codes, such as 99, to mean a missing value.
without_missing_codes <- function(value) {
  codes <- unclass(value)
  range <- attr(value, "na_range")
  declared <- codes %in% attr(value, "na_values")
  if (!is.null(range)) declared <- declared | (codes >= range[1L] & codes <= range[2L])
  codes[which(declared)] <- NA
  structure(codes, class = oldClass(value))
}

# A variable as the terms of a formula may compute with it. Dates, units and labels stay, since
# those terms may need them.
as_variable <- function(value, what) {
  if (is.data.frame(value) || (is.list(value) && !is.object(value))) {
    map_columns(value, which(vapply(value, is.object, NA)), function(column, name) {
      as_variable(column, paste0("Column `", name, "`"))
    })
  } else if (inherits(value, "haven_labelled_spss")) {
    without_missing_codes(value)
  } else if (inherits(value, "integer64") || is_s4_matrix(value)) {
    as_numbers(value, what)
  } else {
    value
  }
}

# Replaces some columns by change(column, name), past any methods of the data frame's class.
map_columns <- function(frame, positions, change) {
  if (length(positions) == 0L) {
    return(frame)
  }
  columns <- unclass(frame)
  for (j in positions) columns[[j]] <- change(columns[[j]], names(columns)[j])
  oldClass(columns) <- oldClass(frame)
  columns
}

check_numeric <- function(value, what) {
  if (!(is.numeric(value) || is.logical(value)) || inherits(value, "Surv")) {
    stop_not_numeric(value, what)
  }
}

stop_not_numeric <- function(value, what) {
  cause <- if (is.character(value) || is.factor(value)) {
    paste0("is ", if (is.factor(value)) "a factor" else "text", ". ", advice_on_text(value))
  } else if (inherits(value, "Surv")) {
    "holds censored times, of class <Surv>. For a fit to them, try influence_depth()."
  } else if (inherits(value, "difftime")) {
    paste0("is a <", class(value)[1L], '>. Choose its unit, as in as.numeric(x, units = "days").')
  } else {
    kind <- if (is.list(value) && !is.object(value)) "a list" else describe_value(value)
    paste0("is ", kind, ". Convert it to numbers, or leave it out.")
  }
  stop_tukeyfy("type", what, " must be numeric, but ", cause)
}
