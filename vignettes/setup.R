# Shared by the vignettes.
knitr::opts_chunk$set(collapse = TRUE, comment = "#>", fig.width = 6.5, fig.height = 4.2)
options(digits = 4, knitr.kable.NA = "")

installed <- function(...) all(vapply(c(...), requireNamespace, NA, quietly = TRUE))

# One table of the paper: a row for each method, ours first, and a column for each setting.
results_table <- function(name, column, digits = 3) {
  columns <- c("setting", "method", column)
  measured <- tukeyfy::paper_measured[tukeyfy::paper_measured$table == name, columns]
  published <- tukeyfy::paper_published[tukeyfy::paper_published$table == name, columns]
  published$method <- paste(published$method, "(paper)")
  rows <- rbind(measured, published)
  in_order <- function(labels) factor(labels, unique(labels))
  cells <- tapply(rows[[column]], list(in_order(rows$method), in_order(rows$setting)), identity)
  knitr::kable(cells, digits = digits, caption = paste0(name, ": mean ", column))
}

# How many times as long a peer takes as the default method, in each setting of these tables.
speed_ratios <- function(tables, peer) {
  rows <- tukeyfy::paper_measured[tukeyfy::paper_measured$table %in% tables, ]
  rows$seconds[rows$method == peer] / rows$seconds[rows$method == "tukeyfy"]
}

# Runs the paper's methods on a few draws of one of its settings.
live_comparison <- function(table, setting, methods, draws = 3) {
  paper <- new.env()
  sys.source(system.file("paper", "settings.R", package = "tukeyfy"), paper)
  chosen <- Find(function(s) s$table == table && s$setting == setting, paper$paper_settings())
  rows <- do.call(rbind, lapply(methods, paper$measure, setting = chosen, draws = draws))
  knitr::kable(rows[c("method", "depth", "seconds")], digits = 4)
}

measured_on <- function() {
  versions <- attr(tukeyfy::paper_measured, "versions")
  paste0(
    attr(tukeyfy::paper_measured, "hardware"), "; ", toString(paste(names(versions), versions))
  )
}
