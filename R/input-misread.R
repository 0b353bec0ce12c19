# The likely cause when a file was read wrongly, as by read.csv().

looks_numeric <- function(text) !is.na(suppressWarnings(as.double(chartr(",", ".", text))))

leading_text <- function(column) trimws(as.character(utils::head(column, 1000L)))

advice_on_text <- function(column) {
  text <- leading_text(column[!is.na(column)])
  is_number <- !is.na(suppressWarnings(as.double(text)))
  has_comma <- grepl("^[-+]?[0-9. ]*,[0-9]+([eE][-+]?[0-9]+)?$", text)
  if (!any(nzchar(text))) {
    "It is empty: leave it out."
  } else if (any(has_comma)) {
    paste0('"', text[has_comma][1L], '" seems to have a decimal comma: read it with dec = ",".')
  } else if (all(is_number)) {
    "Its values look like numbers: convert them with as.numeric(as.character())."
  } else if (any(is_number)) {
    paste0('"', text[!is_number][1L], '" is not a number: is it a code for a missing value?')
  } else {
    "If it labels groups, leave it out or split the data by it."
  }
}

# Stops if the data frame as a whole shows such a fault. `kind` is that of the error it explains.
check_not_misread <- function(frame, arg, kind = "type") {
  columns <- Filter(function(column) !all(is.na(column)), as.list(frame))
  is_text <- vapply(columns, function(column) is.character(column) || is.factor(column), NA)
  text <- lapply(columns[is_text], leading_text)
  # A decimal comma pushes the start of each line into the row names.
  has_labels <- length(frame) == 1L && .row_names_info(frame) > 0L
  labels <- leading_text(if (has_labels) row.names(frame))
  cause <- c(
    if (all(is_text)) unlist(lapply(text, unsplit_fields, alone = length(columns) == 1L)),
    if (all(grepl("^[-+0-9.eE;\t]+$", labels))) unsplit_fields(labels, alone = FALSE),
    if (all(is_text)) header_among_rows(text)
  )
  if (length(cause) > 0L) stop_tukeyfy(kind, "`", arg, "` seems to be misread: ", cause[1L])
}

# Commas and spaces have other uses, so they count only in a column that stands `alone`.
unsplit_fields <- function(text, alone) {
  text <- text[!is.na(text) & nzchar(text)]
  separators <- c(semicolons = ";", tabs = "\t", bars = "|")
  if (alone && !all(looks_numeric(text))) separators <- c(separators, commas = ",", spaces = " ")
  for (name in names(separators)) {
    fields <- strsplit(text, separators[[name]], fixed = TRUE)
    if (isTRUE(mean(lengths(fields) > 1L) > 0.5 & mean(looks_numeric(unlist(fields))) > 0.3)) {
      return(paste0(
        encodeString(text[lengths(fields) > 1L][1L], quote = '"'), " holds several fields, ",
        "separated by ", name, ". Read it with sep = ", deparse(separators[[name]]),
        if (name == "semicolons") ", or read.csv2()", "."
      ))
    }
  }
}

# Words at the top of a column of numbers.
header_among_rows <- function(text) {
  blank <- function(cells) is.na(cells) | toupper(cells) %in% c("", "NA", "N/A", "NULL", ".", "-")
  for (cells in text) {
    is_number <- looks_numeric(cells)
    row <- max(0L, which(!is_number & !blank(cells)))
    if (row %in% seq_len(10L) && isTRUE(match(TRUE, is_number) > row)) {
      return(paste0(
        "row ", row, ' holds words, such as "', cells[row], '", above the numbers. If that is the ',
        "header, pass over the title above it with skip =, or set header = TRUE. Otherwise remove ",
        "the row."
      ))
    }
  }
}

# A separator at the end of each line makes a column of NA, and dropping rows would leave none.
check_not_empty <- function(is_empty, names, arg, kind) {
  if (any(is_empty)) {
    column <- which(is_empty)[1L]
    name <- if (isTRUE(nzchar(names[column]))) paste0("`", names[column], "`") else column
    stop_tukeyfy(kind, "Column ", name, " of `", arg, "` is empty: it has only NA. Leave it out.")
  }
}
