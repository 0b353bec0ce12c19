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
    run_with_progress(count, run, if (control$future) future::nbrOfWorkers() else control$threads)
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

# Each chunk repeats the set-up that its queries share. So chunks grow until they take about half a
# second, and on to an eighth of the work, if that takes under ten.
next_chunk_size <- function(size, seconds, count) {
  taking <- function(target) size * max(1, min(8, floor(target / seconds)))
  max(taking(0.5), min(taking(10), ceiling(count / 8)))
}

# The bar shows after `patience` seconds.
run_with_progress <- function(count, run, first_size, patience = 2) {
  now <- function() proc.time()[["elapsed"]]
  start <- now()
  bar <- NULL
  on.exit(if (!is.null(bar)) close(bar))
  results <- list()
  done <- 0
  size <- first_size
  while (done < count) {
    chunk_start <- now()
    size <- min(size, count - done)
    results <- c(results, run(done + seq_len(size)))
    done <- done + size
    size <- next_chunk_size(size, now() - chunk_start, count)
    if (is.null(bar) && done < count && now() - start >= patience) {
      bar <- utils::txtProgressBar(0, count, style = 3L, file = stderr())
    }
    if (!is.null(bar)) utils::setTxtProgressBar(bar, done)
  }
  results
}
