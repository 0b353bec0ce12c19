# Checks of scalar arguments. Each returns the value it accepts.

stop_argument <- function(arg, expected, value) {
  stop_tukeyfy("argument", "`", arg, "` must be ", expected, ", not ", describe_value(value), ".")
}

check_dots_empty <- function(...) {
  if (...length() == 0L) {
    return(invisible())
  }
  names <- setdiff(...names(), c("", NA))
  if (length(names) > 0L) {
    stop_tukeyfy("argument", "Unknown argument ", quote_names(names), ". Is it misspelt?")
  }
  stop_tukeyfy("argument", "Too many unnamed arguments: those after `...` must be named.")
}

stop_absent <- function(arg) {
  stop_tukeyfy("argument", "`", arg, "` is missing, and has no default.")
}

is_number <- function(value) {
  is.numeric(value) && length(value) == 1L && !is.na(value) && !inherits(value, "units")
}

# A class such as integer64 would bring its own arithmetic to the comparisons.
bare_number <- function(value) if (is.object(value) && is_number(value)) as.double(value) else value

check_flag <- function(value, arg) {
  if (!isTRUE(value) && !isFALSE(value)) stop_argument(arg, "TRUE or FALSE", value)
  value
}

# A number in (above, most]. Inf passes only if `most` is Inf.
check_number <- function(value, arg, above = 0, most = .Machine$double.xmax) {
  value <- bare_number(value)
  if (!is_number(value) || value <= above || value > most) {
    limit <- if (most < .Machine$double.xmax) paste(" and at most", most)
    stop_argument(arg, paste0("a number above ", above, limit), value)
  }
  as.double(value)
}

check_at_least <- function(value, arg, least) {
  value <- bare_number(value)
  if (!is_number(value) || !is.finite(value) || value < least) {
    stop_argument(arg, paste("a finite number, at least", least), value)
  }
  as.double(value)
}

check_whole <- function(value, arg, least = 1L, most = .Machine$integer.max) {
  value <- bare_number(value)
  if (!is_number(value) || value < least || value > most || value != trunc(value)) {
    stop_argument(arg, paste("a whole number from", least, "to", most), value)
  }
  as.integer(value)
}

# Like match.arg(), but exact and with a classed error.
check_choice <- function(value, arg, choices) {
  if (identical(value, choices)) {
    return(choices[[1L]])
  }
  if (!is.character(value) || length(value) != 1L || !value %in% choices) {
    stop_argument(arg, paste("one of", paste0('"', choices, '"', collapse = ", ")), value)
  }
  value
}

# For arguments of R's own generics, whose values people are used to abbreviating.
complete_choice <- function(value, arg, choices) {
  place <- if (is.character(value) && length(value) == 1L) pmatch(value, choices) else NA
  check_choice(if (is.na(place)) value else choices[place], arg, choices)
}

check_string <- function(value, arg) {
  if (!is.character(value) || length(value) != 1L || is.na(value)) {
    stop_argument(arg, "a string", value)
  }
  value
}

check_class <- function(value, arg, class, maker) {
  if (!inherits(value, class)) stop_argument(arg, paste("made by", maker), value)
  value
}

check_function <- function(value, arg) {
  if (!is.function(value)) stop_argument(arg, "a function", value)
  value
}

# What a user's function gave back, as doubles, before C reads it.
check_returned <- function(result, length, what) {
  if (!(is.numeric(result) || is.logical(result)) || length(result) != length) {
    stop_tukeyfy(
      "callback", what, " must return ", length, " numbers, not ", describe_value(result), "."
    )
  }
  if (!all(is.finite(result))) {
    stop_tukeyfy("callback", what, " returned ", result[!is.finite(result)][1L], ".")
  }
  as.double(result)
}

check_installed <- function(package, purpose) {
  if (!requireNamespace(package, quietly = TRUE)) {
    stop_tukeyfy("package", purpose, " needs the package ", package, ". Install it.")
  }
}
