gaussian_matrix <- function(n, d) matrix(rnorm(n * d), n, d)

one_thread <- function(...) depth_control(..., threads = 1)

# Seconds a call: the median of as many as fit in about two seconds.
seconds <- function(code) {
  code <- substitute(code)
  env <- parent.frame()
  times <- double()
  while (sum(times) < 2) {
    start <- Sys.time()
    eval(code, env)
    times <- c(times, as.numeric(Sys.time() - start, units = "secs"))
  }
  median(times)
}

# `rows` is a list of named vectors.
report <- function(title, rows) {
  cat("\n", title, "\n", sep = "")
  table <- do.call(rbind, rows)
  table[] <- vapply(signif(table, 3), format, "")
  print(noquote(table), right = TRUE)
}
