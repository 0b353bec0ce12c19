# Usage: r-deps.R test|dev|benchmark|site list|install. Called by install-deps.sh.
# "list" prints Debian's names for the missing R packages, and "install" builds those still missing.
arguments <- commandArgs(trailingOnly = TRUE)

suggested <- trimws(sub("[(].*", "", strsplit(read.dcf("DESCRIPTION", "Suggests"), ",")[[1]]))
wanted <- c(suggested, switch(arguments[1],
  dev = c("roxygen2", "lintr"),
  site = "pkgdown"
))
absent <- wanted[!vapply(wanted, function(name) nzchar(system.file(package = name)), NA)]

if (arguments[2] == "list") {
  # Debian lacks mrfDepth, but has what it is built from.
  if ("mrfDepth" %in% absent) {
    absent <- c(
      absent, "abind", "geometry", "matrixStats", "reshape2", "RcppArmadillo", "RcppEigen"
    )
  }
  cat(sprintf("r-cran-%s", tolower(absent)), "\n")
} else if (length(absent) > 0) {
  if ("@CRAN@" %in% getOption("repos")) utils::chooseCRANmirror(ind = 1)
  utils::install.packages(absent, lib = ".build/library", Ncpus = 2)
  failed <- setdiff(absent, dir(".build/library"))
  if (length(failed) > 0) stop("Could not install ", toString(failed), ".")
}
