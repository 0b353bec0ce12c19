# With the helpers in view, the linter can tell their names from undefined ones.
library(testthat)
library(tukeyfy)
for (file in dir("tests/testthat", "^helper", full.names = TRUE)) source(file)
for (file in c("inst/benchmarks/timing.R", "inst/paper/settings.R")) source(file)

lints <- c(lintr::lint_package(exclusions = ".build"), lintr::lint_dir("tools"))

# lintr takes a method for a badly styled name unless it knows the generic.
registered <- getNamespaceInfo("tukeyfy", "S3methods")
is_method <- function(lint) {
  lint$linter == "object_name_linter" &&
    sub(" <-.*", "", lint$line) %in% paste0(registered[, 1], ".", registered[, 2])
}
lints <- Filter(Negate(is_method), lints)
for (lint in lints) print(lint)
quit(status = as.integer(length(lints) > 0))
