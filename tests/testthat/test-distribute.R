local_cluster <- function(env = parent.frame()) {
  skip_if_slow()
  skip_if_not_installed("future.apply")
  withr::local_envvar(
    R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep), .local_envir = env
  )
  previous <- future::plan(future::multisession, workers = 2)
  withr::defer(suppressWarnings(future::plan(previous)), envir = env)
}

test_that("cluster workers give the serial results, and leave the random stream alone", {
  local_cluster()
  fit <- deepest_regression(dist ~ speed, cars)
  work <- function(future) {
    control <- quickly(future = future)
    list(
      halfspace_depth(rbind(trees, NA), trees, control = control),
      halfspace_depth(trees[1:3, ], trees, phi = phi_custom(pnorm, dnorm), control = control),
      glm_depth(dist ~ speed, cars, poisson, cbind(2, 1:3 / 20), control = control),
      confint(fit, replicates = 9, control = control),
      depth_test(trees, within = c(12, 75, 25), replicates = 49, control = control)$p.value
    )
  }
  set.seed(1)
  seed <- .Random.seed
  expect_identical(work(TRUE), work(FALSE))
  expect_identical(.Random.seed, seed)
})

test_that("a worker that dies gives an error", {
  local_cluster()
  parent <- Sys.getpid()
  fatal <- phi_custom(function(t) if (Sys.getpid() != parent) quit("no", 1) else t, cos)
  # Recent versions of future.apply also warn that they cancel the other chunks.
  expect_tukeyfy_error(
    suppressWarnings(halfspace_depth(trees, phi = fatal, control = quickly(future = TRUE))),
    "worker"
  )
})

test_that("a progress bar shows for long work only, and changes nothing", {
  expect_silent(depth <- halfspace_depth(trees, control = depth_control(progress = TRUE)))
  expect_identical(depth, halfspace_depth(trees, control = depth_control(progress = FALSE)))
  in_chunks <- function(report) run_in_chunks(30, list, 1, report)
  control <- depth_control(progress = TRUE)
  shown <- capture.output(chunks <- with_progress(control, in_chunks, 0), type = "message")
  expect_equal(unlist(chunks), 1:30)
  expect_match(paste(shown, collapse = ""), "100%")
  withr::local_options(tukeyfy.progress = TRUE)
  expect_true(depth_control()$progress)
})

test_that("callbacks take their global variables and attached packages to the workers", {
  skip_if_slow()
  skip_if_not_installed("future.apply")
  printed <- run_in_new_process(function() {
    library(tools)
    mask <- c(1, 1, 0)
    scaler <- function(slope) function(t) slope * t
    slope <- 2
    steepen <- scaler(slope)
    store <- new.env()
    store$bell <- function(t) slope * dnorm(steepen(t)) * nchar(toTitleCase("a"))
    link <- make.link("log")
    link$name <- "own"
    link$linkinv <- function(eta) exp(eta * mask[1])
    work <- function(future) {
      control <- depth_control(effort = 0.1, future = future)
      depth <- function(...) halfspace_depth(trees[9:12, ], trees, ..., control = control)
      list(
        depth(space = space_custom(function(v) v * mask)),
        depth(phi = phi_custom(function(t) pnorm(steepen(t)), function(t) store$bell(t))),
        depth(phi = phi_tanh(), standardize = function(rows) diag(1 + mask)),
        glm_depth(dist ~ speed, cars, poisson(link), cbind(2, 1:3 / 20), control = control)
      )
    }
    future::plan(future::multisession, workers = 2)
    cat(identical(work(TRUE), work(FALSE)), fill = TRUE)
    future::plan(future::sequential)
  })
  expect_equal(printed, "TRUE")
})

test_that("the core reports a rising share of its queries, on one thread and on two", {
  set.seed(1)
  data <- gaussian_matrix(300, 5)
  for (threads in 1:2) {
    control <- searching(effort = 2, threads = threads)
    problem <- new_problem(new_model("location", data), phi_indicator(), TRUE, NULL, 1, control)
    shares <- double()
    problem$report <- function(share) (shares <<- c(shares, share))[1]
    solve_problem(problem, t(data) / 3, control)
    expect_true(length(shares) > 0 && all(diff(c(0, shares, 1)) > 0))
  }
})
