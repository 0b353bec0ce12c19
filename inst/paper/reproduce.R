# Reruns Tables 1 to 5 and the time against n, and writes both data sets of ?paper_results.
# Usage: OPENBLAS_NUM_THREADS=1 Rscript reproduce.R OUTPUT_FOLDER [CACHE_FOLDER]
# It takes about 25 minutes on two cores. With a cache, a stopped run goes on where it was.
here <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
source(file.path(here, "settings.R"))
folders <- c(commandArgs(trailingOnly = TRUE), tempfile())
for (folder in folders[1:2]) dir.create(folder, showWarnings = FALSE, recursive = TRUE)
packages <- c("tukeyfy", "ddalpha", "mrfDepth")
invisible(lapply(packages, loadNamespace))

# 50, except where that would take many minutes.
draws_for <- function(setting, method) {
  if (method == "mrfDepth 50000p") {
    1
  } else {
    if (setting$n > 1000 && method != "tukeyfy") 30000 / setting$n else 50
  }
}

jobs <- unlist(recursive = FALSE, lapply(paper_settings(), function(setting) {
  lapply(names(paper_methods(setting)), function(method) list(setting = setting, method = method))
}))

run_job <- function(job) {
  name <- make.names(paste(job$setting$table, job$setting$setting, job$method))
  path <- file.path(folders[2], paste0(name, ".rds"))
  if (!file.exists(path)) {
    saveRDS(measure(job$setting, job$method, draws_for(job$setting, job$method)), path)
  }
  readRDS(path)
}

# The longest jobs go last, so that a stopped run has the most to show.
slow <- vapply(
  jobs, function(job) (job$method == "mrfDepth 50000p") * job$setting$dimension, double(1)
)
cores <- if (.Platform$OS.type == "unix") 2 else 1
rows <- parallel::mclapply(jobs[order(slow)], run_job, mc.cores = cores, mc.preschedule = FALSE)
stopifnot(vapply(rows, is.data.frame, NA))
paper_measured <- do.call(rbind, rows[order(order(slow))])

processor <- if (file.exists("/proc/cpuinfo")) {
  grep("^model name", readLines("/proc/cpuinfo"), value = TRUE)[1]
}
attr(paper_measured, "hardware") <- paste0(
  toString(c(sub(".*: ", "", processor), R.version$platform)), ", ", cores,
  " jobs at a time on one thread each"
)
attr(paper_measured, "versions") <- c(
  R = format(getRversion()), vapply(packages, function(name) format(packageVersion(name)), "")
)
save(paper_measured, file = file.path(folders[1], "paper_measured.rda"), compress = "xz")

paper_published <- read.csv(file.path(here, "published.csv"))
save(paper_published, file = file.path(folders[1], "paper_published.rda"), compress = "xz")
