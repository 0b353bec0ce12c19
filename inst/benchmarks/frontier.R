# The largest n, in steps of a quarter, at which a central query is exact within a second. Each size
# gets three Gaussian samples, and two must make it.
within_a_second <- function(n, d) {
  in_time <- function() {
    data <- gaussian_matrix(n, d)
    on.exit(setTimeLimit())
    setTimeLimit(elapsed = 1)
    depth <- try(halfspace_depth(rep(0.1, d), data, control = one_thread("exact")), silent = TRUE)
    is.numeric(depth)
  }
  sum(replicate(3, in_time())) >= 2
}

largest_n <- function(d, n) {
  while (within_a_second(signif(1.25 * n, 2), d)) n <- signif(1.25 * n, 2)
  n
}

report("The largest n that is exact within a second", list(
  n = setNames(mapply(largest_n, 3:8, c(20000, 3000, 300, 50, 25, 25)), paste("d =", 3:8))
))
