# Runs every .Call entry with a garbage collection at each allocation, and compares the result with
# that of an ordinary call. The arguments are recorded from real use, so that only the entry itself
# is tortured and not the R code around it.
invisible(compiler::enableJIT(0))
source("tools/entries.R")

recorded <- list()
record <- function(entry, ...) {
  # An entry is kept once for each set of callbacks into R, and with and without a trace.
  arguments <- list(...)
  callbacks <- names(which(c(FALSE, rapply(arguments, is.function))))
  traces <- any(vapply(arguments, function(value) is.list(value) && isTRUE(value$trace), NA))
  key <- paste(entry$name, toString(callbacks), traces)
  if (is.null(recorded[[key]])) recorded[[key]] <<- list(entry, ...)
  base::.Call(entry, ...)
}

# A copy of the package whose functions see the recorder in place of .Call.
package <- new.env(parent = internal)
package$.Call <- record
for (name in ls(internal)) {
  if (!is.function(internal[[name]])) next
  copy <- internal[[name]]
  environment(copy) <- package
  assign(name, copy, package)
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
