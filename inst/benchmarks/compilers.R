# The time of a clang build without OpenMP, as on macOS, over that of a gcc build, on each set of
# kernels. Needs both compilers. Usage, from the package's sources: Rscript compilers.R
compilers <- list(gcc = "CC = gcc", clang = c("CC = clang", "SHLIB_OPENMP_CFLAGS ="))
rounds <- 7

# Returns the build's library.
build <- function(settings) {
  folder <- tempfile()
  sources <- file.path(folder, "sources")
  dir.create(sources, recursive = TRUE)
  file.copy(c("DESCRIPTION", "NAMESPACE", "R", "src"), sources, recursive = TRUE)
  unlink(dir(sources, "[.]s?o$", full.names = TRUE, recursive = TRUE))
  writeLines(c(settings, "CFLAGS = -O2"), file.path(folder, "Makevars"))
  Sys.setenv(R_MAKEVARS_USER = file.path(folder, "Makevars"))
  status <- tools::Rcmd(c("INSTALL", "-l", folder, sources), stdout = FALSE, stderr = FALSE)
  if (status != 0) stop("The build failed with ", toString(settings), ".")
  folder
}

# Runs in a build's own process. Returns the CPU seconds of one case.
run_case <- function(case, avx2) {
  set.seed(1)
  data <- matrix(rnorm(case$n * case$d), case$n)
  queries <- matrix(rnorm(case$queries * case$d), case$queries) / 10
  phi <- getExportedValue("tukeyfy", case$phi)()
  control <- tukeyfy::depth_control(case$method, threads = 1, avx2 = avx2)
  time <- system.time(tukeyfy::halfspace_depth(queries, data, phi = phi, control = control))
  time[["user.self"]] + time[["sys.self"]]
}

new_case <- function(n, d, queries, method = "search", phi = "phi_indicator") {
  list(n = n, d = d, queries = queries, method = method, phi = phi)
}

cases <- list(
  "search, 100 x 5" = new_case(100, 5, 400),
  "search, 1,000 x 10" = new_case(1000, 10, 80),
  "search, 1,000 x 40" = new_case(1000, 40, 40),
  "search, 50,000 x 50" = new_case(50000, 50, 1),
  "exact, 10,000 x 2" = new_case(10000, 2, 1000, "exact"),
  "exact, 1,000 x 3" = new_case(1000, 3, 100, "exact"),
  "polished, 1,000 x 10" = new_case(1000, 10, 4, phi = "phi_normal")
)

workers <- parallel::makePSOCKcluster(length(compilers))
invisible(parallel::clusterApply(workers, lapply(compilers, build), function(folder) {
  loadNamespace("tukeyfy", lib.loc = folder)
  NULL
}))

# The builds take turns, and each is judged by its fastest round.
clang_over_gcc <- function(case, avx2) {
  time_on <- function(worker) parallel::clusterCall(workers[worker], run_case, case, avx2)[[1]]
  times <- replicate(rounds, vapply(seq_along(workers), time_on, 0))
  min(times[2, ]) / min(times[1, ])
}

ratios <- cbind(
  widest = vapply(cases, clang_over_gcc, 0, avx2 = TRUE),
  portable = vapply(cases, clang_over_gcc, 0, avx2 = FALSE)
)
parallel::stopCluster(workers)
cat("\nCPU time with clang over CPU time with gcc\n")
print(round(ratios, 2))
