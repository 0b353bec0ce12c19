gaussian_matrix <- function(n, d) matrix(rnorm(n * d), n, d)

# Small integers: full of duplicates, and of collinear and coplanar points.
grid_matrix <- function(n, d, reach = 2) matrix(sample(-reach:reach, n * d, TRUE) + 0, n, d)

random_affine_map <- function(d) {
  linear <- gaussian_matrix(d, d) + diag(2, d)
  shift <- rnorm(d)
  function(points) sweep(rbind(points) %*% linear, 2, shift, "+")
}

counts <- function(depth) depth_details(depth)$count

direction_of <- function(depth) depth_direction(depth)[1, ]

searching <- function(...) depth_control("search", ...)

exactly <- function(...) depth_control("exact", ...)

expect_tukeyfy_error <- function(code, kind, pattern = NULL) {
  testthat::expect_error(code, pattern, class = paste0("tukeyfy_error_", kind))
}

expect_near <- function(actual, expected, distance) {
  testthat::expect_lte(max(abs(as.numeric(actual) - as.numeric(expected))), distance)
}

# Property tests repeat this many times more often in a long run.
repeats <- function(count) seq_len(count * as.numeric(Sys.getenv("TUKEYFY_TEST_SCALE", "1")))

# For work that is too slow for CRAN, or under a sanitizer or valgrind.
skip_if_slow <- function() {
  testthat::skip_on_cran()
  testthat::skip_if(nzchar(Sys.getenv("TUKEYFY_INSTRUMENTED")), "too slow when instrumented")
}

# Runs a function's body in a new R process with this tukeyfy attached, and returns what it prints.
run_in_new_process <- function(fun, prefix = "") {
  script <- tempfile(fileext = ".R")
  on.exit(unlink(script))
  libraries <- paste0(".libPaths(", deparse1(.libPaths()), ")")
  writeLines(c(libraries, "library(tukeyfy)", deparse(body(fun))), script)
  rscript <- shQuote(file.path(R.home("bin"), "Rscript"))
  system(paste(prefix, rscript, "--vanilla", shQuote(script)), intern = TRUE, timeout = 120)
}
