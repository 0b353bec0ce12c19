# Every condition has the class "tukeyfy_error" or "tukeyfy_warning", and one that names its kind.

stop_tukeyfy <- function(kind, ...) {
  stop(errorCondition(paste0(...), class = c(paste0("tukeyfy_error_", kind), "tukeyfy_error")))
}

warn_tukeyfy <- function(kind, ...) {
  classes <- c(paste0("tukeyfy_warning_", kind), "tukeyfy_warning")
  warning(warningCondition(paste0(...), class = classes))
}

# Called from C.
stop_out_of_memory <- function() {
  stop_tukeyfy("memory", "There is not enough memory for this problem. Use fewer rows or columns.")
}

# "`a`, `b`, `c`", cut short when there are many.
quote_names <- function(names, most = 6L) {
  shown <- paste0("`", utils::head(names, most), "`", collapse = ", ")
  if (length(names) > most) paste0(shown, " and ", length(names) - most, " more") else shown
}

describe_value <- function(value) {
  if (is.null(value)) {
    "NULL"
  } else if (is.atomic(value) && length(value) == 1L && !is.object(value)) {
    deparse(as.vector(value))
  } else {
    paste0("an object of class <", class(value)[1L], "> and length ", length(value))
  }
}
