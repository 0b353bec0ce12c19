# The kernel's flop rate, ranking a sample, threads, and large problems.

sgemm_rate <- function(source) {
  folder <- tempfile()
  dir.create(folder)
  file.copy(source, folder)
  object <- file.path(folder, "sgemm.so")
  blas <- tools::Rcmd(c("config", "BLAS_LIBS"), stdout = TRUE)
  tools::Rcmd(c("SHLIB", "-o", object, file.path(folder, "sgemm.c"), blas), stdout = FALSE)
  dyn.load(object)
  values <- as.single(runif(1e6))
  10 * 2e9 / seconds(.C("square", 1000L, 10L, values, single(1e6)))
}

# An evaluation is a product with the points and one with their transpose.
kernel_rate <- function(data) {
  internal <- asNamespace("tukeyfy")
  model <- internal$new_model("location", data)
  passes <- function() {
    .Call(internal$C_kernel_passes, model, double(ncol(data)), 5000L, one_thread())
  }
  4 * length(data) * passes() / seconds(passes())
}

rates <- c(
  kernel = kernel_rate(gaussian_matrix(1000, 40)), sgemm = sgemm_rate(file.path(here, "sgemm.c"))
)
report(paste("Gflop/s at n = 1,000, d = 40, beside", extSoftVersion()[["BLAS"]]), list(
  c(rates / 1e9, ratio = rates[[1]] / rates[[2]])
))

sample <- gaussian_matrix(1000, 10)
times <- c(
  seconds(ours <- halfspace_depth(sample, control = one_thread())),
  seconds(theirs <- mrfDepth::hdepth(sample))
)
means <- 1000 * c(mean(ours), mean(theirs$depthZ))
report("Ranking 1,000 x 10 on one thread", list(
  seconds = c(tukeyfy = times[1], mrfDepth = times[2], ratio = times[1] / times[2]),
  `mean count` = c(means, means[1] / means[2])
))

two_threads <- function(queries, data) {
  force(data)
  one <- seconds(first <- halfspace_depth(queries, data, control = one_thread()))
  two <- seconds(second <- halfspace_depth(queries, data, control = depth_control(threads = 2)))
  c(one = one, two = two, ratio = one / two, identical = identical(first, second))
}
report("Threads, in seconds", list(
  `1,000 queries` = two_threads(sample, sample),
  `one query, 100,000 x 50` = two_threads(rep(0.1, 50), gaussian_matrix(1e5, 50))
))

# In a process of its own, whose peak memory Linux reports. The peak includes the input.
large_problem <- function(n, d) {
  code <- bquote({
    library(tukeyfy)
    peak <- function() {
      1024 * as.numeric(
        gsub("\\D", "", grep("VmHWM", readLines("/proc/self/status"), value = TRUE))
      )
    }
    halfspace_depth(1, 1:3)
    before <- peak()
    data <- rnorm(.(n * d))
    dim(data) <- .(c(n, d))
    time <- system.time(
      halfspace_depth(colMeans(data) + .(if (n > d) 0.02 else 0), data)
    )[["elapsed"]]
    cat(time, (peak() - before) / (8 * length(data)), sep = "\n")
  })
  printed <- system2(file.path(R.home("bin"), "Rscript"), "-", input = deparse(code), stdout = TRUE)
  setNames(as.numeric(printed), c("seconds", "peak / input"))
}
report("Large problems on two threads", list(
  `100,000 x 50` = large_problem(1e5, 50), `1,000,000 x 50` = large_problem(1e6, 50),
  `10,000 x 500` = large_problem(1e4, 500), `200 x 20,000` = large_problem(200, 2e4)
))
