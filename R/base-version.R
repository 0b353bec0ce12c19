# Stored in every result and fit. Raise it, and migrate on reading, when their layout changes.
format_version <- 1L

check_format_version <- function(version, arg) {
  if (!is_number(version) || version < 1) {
    stop_tukeyfy("version", "`", arg, "` has lost its format version. Make it again.")
  }
  if (version > format_version) {
    stop_tukeyfy("version", "`", arg, "` was saved by a newer tukeyfy. Update the package.")
  }
}
