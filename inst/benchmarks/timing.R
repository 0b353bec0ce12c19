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

# Runs `call` on Gaussian `data` in a process of its own, whose peak memory Linux reports. The peak
# includes the input.
time_and_memory <- function(n, d, call) {
  code <- bquote({
    library(tukeyfy)
    peak <- function() {
      1024 * as.numeric(
        gsub("\\D", "", grep("VmHWM", readLines("/proc/self/status"), value = TRUE))
      )
    }
    invisible(halfspace_depth(1, 1:3))
    before <- peak()
    data <- rnorm(.(n * d))
    dim(data) <- .(c(n, d))
    time <- system.time(result <- .(call))[["elapsed"]]
    sizes <- cumsum(as.numeric(c(object.size(data), object.size(result))))
    cat(time, (peak() - before) / sizes, sep = "\n")
  })
  printed <- system2(file.path(R.home("bin"), "Rscript"), "-", input = deparse(code), stdout = TRUE)
  setNames(as.numeric(printed), c("seconds", "peak / input", "peak / (input + result)"))
}
