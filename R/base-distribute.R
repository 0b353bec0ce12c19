# Splits `count` independent pieces of work into chunks, for future workers or a progress bar.
#
# Calls work(indices, control, ...) on consecutive runs of 1:count, and returns the results in a
# list. `work` should be a package function and take all it needs through `...`, so that a worker
# is sent no more than that.
map_chunks <- function(count, control, work, ...) {
  inner <- control
  inner$future <- inner$progress <- FALSE
  run <- if (control$future) future_runner(inner, work, ...) else local_runner(inner, work, ...)
  if (control$progress && count > 0L) {
    size <- if (control$future) future::nbrOfWorkers() else control$threads
    with_progress(control, function(report) run_in_chunks(count, run, size, report))
  } else {
    run(seq_len(count))
  }
}

local_runner <- function(control, work, ...) {
  function(indices) list(work(indices, control, ...))
}

future_runner <- function(control, work, ...) {
  check_installed("future.apply", "`future = TRUE`")
  needs <- callback_needs(list(work, ...))
  function(indices) {
    workers <- min(future::nbrOfWorkers(), length(indices))
    chunks <- unname(split(indices, ceiling(seq_along(indices) * workers / length(indices))))
    # future.apply moves .Random.seed on, though nothing here draws from it.
    seed <- globalenv()$.Random.seed
    on.exit(restore_random_seed(seed))
    tryCatch(
      future.apply::future_lapply(
        chunks, work, control, ...,
        future.globals = needs$globals, future.packages = union("tukeyfy", needs$packages)
      ),
      FutureError = function(error) {
        stop_tukeyfy("worker", "A worker of the future plan failed: ", conditionMessage(error))
      }
    )
  }
}

restore_random_seed <- function(seed) {
  global <- globalenv()
  if (!is.null(seed)) {
    global$.Random.seed <- seed
  } else if (!is.null(global$.Random.seed)) {
    rm(".Random.seed", envir = global)
  }
}

# Calls work(report), where report(share) shows a bar once two seconds have passed. It is NULL if
# `control` wants none.
with_progress <- function(control, work, patience = 2) {
  start <- proc.time()[["elapsed"]]
  bar <- NULL
  on.exit(if (!is.null(bar)) close(bar))
  report <- function(share) {
    if (is.null(bar) && proc.time()[["elapsed"]] - start >= patience) {
      bar <<- utils::txtProgressBar(style = 3L, file = stderr())
    }
    if (!is.null(bar)) utils::setTxtProgressBar(bar, share)
    share
  }
  result <- work(if (control$progress) report)
  if (!is.null(bar)) report(1)
  result
}

# Chunks grow until they take about half a second, so that quick calls pay little for the bar.
run_in_chunks <- function(count, run, size, report) {
  results <- list()
  done <- 0
  while (done < count) {
    start <- proc.time()[["elapsed"]]
    size <- min(size, count - done)
    results <- c(results, run(done + seq_len(size)))
    done <- done + size
    size <- size * max(1, min(8, floor(0.5 / (proc.time()[["elapsed"]] - start))))
    if (done < count) report(done / count)
  }
  results
}
