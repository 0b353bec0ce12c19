# Data sets as users bring them, turned into double matrices.

# Leaves room to add and subtract values without overflow.
largest_value <- 1e302

# A double matrix with its dimnames. A vector is one column. A plain double matrix is not copied.
as_numeric_matrix <- function(value, arg) {
  if (is.double(value) && is.matrix(value) && !is.object(value)) {
    return(value)
  }
  if (is.data.frame(value)) {
    return(frame_to_matrix(value, arg))
  }
  check_numeric(value, paste0("`", arg, "`"))
  if (length(dim(value)) > 2L) {
    stop_tukeyfy("shape", "`", arg, "` must have two dimensions, not ", length(dim(value)), ".")
  }
  labels <- if (is.matrix(value)) dimnames(value) else list(names(value), NULL)
  matrix(as.double(value), NROW(value), NCOL(value), dimnames = unname(labels))
}

frame_to_matrix <- function(frame, arg) {
  columns <- as.list(frame)
  for (j in seq_along(columns)) {
    check_numeric(columns[[j]], paste0("Column `", names(columns)[j], "` of `", arg, "`"))
  }
  widths <- vapply(columns, NCOL, integer(1L))
  names <- rep(names(columns), widths)
  in_matrix <- rep(widths > 1L, widths)
  names[in_matrix] <- paste0(names, ".", sequence(widths))[in_matrix]
  rows <- if (.row_names_info(frame) > 0L) row.names(frame)
  values <- as.double(unlist(lapply(columns, as.double), use.names = FALSE))
  matrix(values, nrow(frame), sum(widths), dimnames = list(rows, names))
}

check_numeric <- function(value, what) {
  if (is.numeric(value) || is.logical(value)) {
    return(invisible())
  }
  stop_tukeyfy("type", what, " must be numeric, but ", why_not_numeric(value))
}

why_not_numeric <- function(value) {
  if (!is.character(value) && !is.factor(value)) {
    kind <- if (is.list(value)) "a list" else describe_value(value)
    return(paste0("is ", kind, ". Convert it to numbers, or leave it out."))
  }
  text <- trimws(as.character(utils::head(value[!is.na(value)], 1000L)))
  is_number <- !is.na(suppressWarnings(as.double(text)))
  has_comma <- grepl("^[-+]?[0-9. ]*,[0-9]+([eE][-+]?[0-9]+)?$", text)
  advice <- if (any(has_comma)) {
    paste0('"', text[has_comma][1L], '" seems to have a decimal comma: read it with dec = ",".')
  } else if (all(is_number)) {
    "Its values look like numbers: convert them with as.numeric(as.character())."
  } else if (any(is_number)) {
    paste0('"', text[!is_number][1L], '" is not a number: is it a code for a missing value?')
  } else {
    "If it labels groups, leave it out or split the data by it."
  }
  paste0("is ", if (is.factor(value)) "a factor" else "text", ". ", advice)
}

# A data set: at least one row and column, all values usable. `na.rm` drops incomplete rows.
as_data_matrix <- function(value, arg, na.rm = FALSE) {
  data <- as_numeric_matrix(value, arg)
  if (check_flag(na.rm, "na.rm") && has_unusable(data)) {
    data <- data[complete_rows(data), , drop = FALSE]
  }
  check_data(data, arg)
}

# Matrices that describe the same observations, such as `x` and `y`, in a list named by argument.
# A row that `na.rm` drops from one is dropped from all.
as_data_matrices <- function(values, na.rm = FALSE) {
  args <- names(values)
  for (arg in args) {
    values[[arg]] <- as_numeric_matrix(values[[arg]], arg)
    if (nrow(values[[arg]]) != nrow(values[[1L]])) {
      stop_tukeyfy(
        "shape", "`", arg, "` has ", nrow(values[[arg]]), " rows, but `", args[1L], "` has ",
        nrow(values[[1L]]), "."
      )
    }
  }
  if (check_flag(na.rm, "na.rm")) {
    keep <- Reduce(`&`, lapply(values, complete_rows))
    values <- lapply(values, function(data) data[keep, , drop = FALSE])
  }
  for (arg in args) check_data(values[[arg]], arg)
  values
}

has_unusable <- function(values, limit = largest_value) .Call(C_first_unusable, values, limit) > 0

complete_rows <- function(data) rowSums(!is.finite(data)) == 0

check_data <- function(data, arg) {
  if (length(data) == 0L) {
    stop_tukeyfy(
      "shape", "`", arg, "` has no ", if (ncol(data)) "complete rows" else "columns", "."
    )
  }
  if (has_unusable(data)) {
    stop_unusable(data, is.na(data) | abs(data) > largest_value, arg, can_drop = TRUE)
  }
  data
}

# Names the first row, and its first column, where the logical matrix `bad` is TRUE.
stop_unusable <- function(data, bad, arg, can_drop = FALSE) {
  row <- which(rowSums(bad) > 0)[1L]
  column <- which(bad[row, ])[1L]
  value <- data[row, column]
  name <- colnames(data)[column]
  advice <- if (is.finite(value)) {
    paste0(" Values may be at most ", largest_value, " in size.")
  } else if (can_drop) {
    " Use `na.rm = TRUE` to drop incomplete rows."
  }
  stop_tukeyfy(
    "value", "`", arg, "` has ", value, " in row ", row, ", column ", column,
    if (isTRUE(nzchar(name))) paste0(" (`", name, "`)"), ".", advice
  )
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
