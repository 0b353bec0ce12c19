#' The paper's experiments, as published and as measured
#'
#' Mean depths and times in the settings of Tables 1 to 5 of She, Tang and Liu. A lower depth is a
#' better one. The scripts in `system.file("paper", package = "tukeyfy")` regenerate both data sets.
#'
#' `paper_published` holds the paper's figures, for 50 draws in Matlab on an Intel Core i5-4460S.
#' `paper_measured` holds ours, and adds the time against \eqn{n} in 20 dimensions. Its attributes
#' `hardware` and `versions` say where it was last measured.
#'
#' Rows may come from separate runs, since the script can measure some methods and keep the rows of
#' the others. The attribute `runs` then gives each `method` its `run`, with that run's `hardware`
#' and `versions`. Every run uses the same draws, so depths compare exactly. Times from separate
#' runs compare only roughly.
#'
#' The methods measured are `"tukeyfy"`, the default; `"SAP"`; `"ddalpha"` with 20,000 directions;
#' and `"mrfDepth"` with 250 directions a dimension. Each ran on the same 50 draws, except that
#' `"mrfDepth 50000p"` ran on one, and only up to 20 predictors, and that beyond 1,000 observations
#' all but the default ran on fewer.
#'
#' @format Data frames with one row for each setting and method, and the columns
#' * `table`, `setting`, `method`: which experiment.
#' * `depth`, `seconds`: means over the draws. Times are CPU seconds on one thread.
#'
#' `paper_measured` also has `n`, `dimension`, the number of `draws`, and `depth_sd`, the standard
#' deviation over them.
#' @source She, Y., Tang, S. and Liu, J. (2021). On generalization and computation of Tukey's depth:
#'   Part I. \doi{10.48550/arXiv.2112.08475}
#' @examples
#' xtabs(depth ~ method + setting, paper_measured, table == "Table 2")
#' xtabs(depth ~ method + setting, paper_published, table == "Table 2")
#' @usage
#' paper_measured
#'
#' paper_published
#' @docType data
#' @aliases paper_measured paper_published
#' @name paper_results
NULL
