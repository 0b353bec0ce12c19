# The kernels' flop rate, threads, and large problems.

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

with_kernels <- function(n, d) {
  data <- gaussian_matrix(n, d)
  search <- function(...) {
    seconds(halfspace_depth(rep(0.1, d), data, control = one_thread("search", ...)))
  }
  on.exit(Sys.unsetenv("TUKEYFY_NO_AVX512"))
  widest <- search()
  Sys.setenv(TUKEYFY_NO_AVX512 = "true")
  1000 * c(widest = widest, AVX2 = search(), portable = search(avx2 = FALSE))
}
report("One query on each set of kernels, in milliseconds", list(
  `1,000 x 10` = with_kernels(1000, 10), `1,000 x 40` = with_kernels(1000, 40)
))

two_threads <- function(queries, data, phi = phi_indicator()) {
  force(data)
  depth <- function(threads) {
    halfspace_depth(queries, data, phi = phi, control = depth_control(threads = threads))
  }
  one <- seconds(first <- depth(1))
  two <- seconds(second <- depth(2))
  c(one = one, two = two, ratio = one / two, identical = identical(first, second))
}
sample <- gaussian_matrix(1000, 5)
report("Threads, in seconds", list(
  `ranking 1,000 x 5` = two_threads(sample, sample),
  `the same with phi_tanh()` = two_threads(sample, sample, phi_tanh()),
  `one query, 100,000 x 50` = two_threads(rep(0.1, 50), gaussian_matrix(1e5, 50))
))

large_problem <- function(n, d) {
  query <- bquote(colMeans(data) + .(if (n > d) 0.02 else 0))
  time_and_memory(n, d, bquote(halfspace_depth(.(query), data)))[1:2]
}
report("Large problems on two threads", list(
  `100,000 x 50` = large_problem(1e5, 50), `1,000,000 x 50` = large_problem(1e6, 50),
  `10,000 x 500` = large_problem(1e4, 500), `200 x 20,000` = large_problem(200, 2e4)
))
