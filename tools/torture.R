# Runs every .Call entry with a garbage collection at each allocation, and compares the result with
# that of an ordinary call. The arguments are recorded from real use, so that only the entry itself
# is tortured and not the R code around it.
invisible(compiler::enableJIT(0))
source("tools/entries.R")

recorded <- list()
record <- function(entry, ...) {
  name <- entry$name
  # An entry that calls back into R is kept once for each set of callbacks.
  first <- list(...)[1][[1]]
  callbacks <- if (is.list(first)) toString(names(which(rapply(first, is.function))))
  key <- paste(name, callbacks, isTRUE(list(...)[...length()][[1]]["trace"] == TRUE))
  if (is.null(recorded[[key]])) recorded[[key]] <<- list(entry, ...)
  base::.Call(entry, ...)
}

# A copy of the package whose functions see the recorder in place of .Call.
package <- new.env(parent = internal)
package$.Call <- record
for (name in ls(internal)) {
  if (!is.function(internal[[name]])) next
  body <- as.function(c(formals(internal[[name]]), body(internal[[name]])), package)
  assign(name, body, package)
}
for (call in entry_calls) eval(call, package)

entries <- unique(vapply(recorded, function(call) call[[1]]$name, ""))
missed <- setdiff(names(getDLLRegisteredRoutines("tukeyfy")$.Call), entries)
if (length(missed) > 0) stop("No call in tools/entries.R reaches ", toString(missed), ".")

for (key in names(recorded)) {
  expected <- do.call(.Call, recorded[[key]])
  # Callbacks run thousands of allocations of R code, which get a collection less often.
  calls_back <- any(rapply(recorded[[key]], is.function))
  gctorture2(if (calls_back) 101 else 1)
  actual <- do.call(.Call, recorded[[key]])
  gctorture2(0)
  if (!identical(actual, expected)) stop(key, " changed under gctorture.")
}
cat(length(recorded), "calls of", length(entries), "entries are unchanged under gctorture\n")
