#' @keywords internal
#' @useDynLib tukeyfy, .registration = TRUE, .fixes = "C_"
"_PACKAGE"
