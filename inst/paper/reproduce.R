# Reruns Tables 1 to 5 and the time against n, and writes both data sets of ?paper_results.
# Usage: OPENBLAS_NUM_THREADS=1 Rscript reproduce.R [--methods=A,B] OUTPUT_FOLDER [CACHE_FOLDER]
# With --methods, such as --methods=tukeyfy,SAP, only those are measured, and the other rows of
# paper_measured.rda in the output folder are kept. All methods take about 15 minutes on two cores,
# nearly all of it in the peers. With a cache, a stopped run goes on where it was: empty the cache
# before a new one.
here <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
source(file.path(here, "settings.R"))
arguments <- commandArgs(trailingOnly = TRUE)
is_option <- startsWith(arguments, "--")
stopifnot(
  "The only option is --methods=A,B" = grepl("^--methods=.", arguments[is_option]),
  "Name an output folder" = !all(is_option)
)
folders <- c(arguments[!is_option], tempfile())
for (folder in folders[1:2]) dir.create(folder, showWarnings = FALSE, recursive = TRUE)
output <- file.path(folders[1], "paper_measured.rda")

known <- unique(unlist(lapply(paper_settings(), function(setting) names(paper_methods(setting)))))
methods <- unlist(strsplit(sub("^--methods=", "", arguments[is_option]), ","))
if (length(methods) == 0) methods <- known
if (!all(methods %in% known)) stop("The methods are ", toString(known), ".")
earlier <- if (!all(known %in% methods)) {
  if (!file.exists(output)) stop("There is no ", output, " to keep the other methods' rows from.")
  get(load(output))
}
packages <- c("tukeyfy", intersect(c("ddalpha", "mrfDepth"), sub(" .*", "", methods)))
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
jobs <- Filter(function(job) job$method %in% methods, jobs)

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
hardware <- paste0(
  toString(c(sub(".*: ", "", processor), R.version$platform)), ", ", cores,
  " jobs at a time on one thread each"
)
versions <- c(
  R = format(getRversion()), vapply(packages, function(name) format(packageVersion(name)), "")
)
runs <- run_record(unique(methods), hardware, versions)

if (!is.null(earlier)) {
  key <- function(rows) paste(rows$table, rows$setting, rows$method)
  positions <- match(key(paper_measured), key(earlier))
  stopifnot("The settings have changed, so measure all methods" = !anyNA(positions))
  earlier[positions, ] <- paper_measured
  paper_measured <- earlier
  kept <- runs_of(earlier)
  kept <- kept[!kept$method %in% methods, ]
  runs$run <- max(kept$run) + 1L
  runs <- rbind(kept, runs, make.row.names = FALSE)
  before <- attr(earlier, "versions")
  versions <- c(versions, before[!names(before) %in% names(versions)])
}
paper_measured <- structure(paper_measured, hardware = hardware, versions = versions, runs = runs)
save(paper_measured, file = output, compress = "xz")

paper_published <- read.csv(file.path(here, "published.csv"))
save(paper_published, file = file.path(folders[1], "paper_published.rda"), compress = "xz")
