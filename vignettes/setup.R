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

# A column for one method, in each setting of these tables.
figures <- function(tables, method, column, results = tukeyfy::paper_measured) {
  results[results$table %in% tables & results$method == method, column]
}

published <- function(...) figures(..., results = tukeyfy::paper_published)

span <- function(values, digits = 2) {
  paste(unique(prettyNum(signif(range(values), digits), big.mark = ",")), collapse = " to ")
}

# How many times as long a peer takes as the default method.
speed_ratios <- function(tables, peer) {
  figures(tables, peer, "seconds") / figures(tables, "tukeyfy", "seconds")
}

# In how many settings no method, measured or published, has a lower mean than the default.
lowest_in <- function(tables) {
  columns <- c("table", "setting", "method", "depth")
  rows <- rbind(tukeyfy::paper_measured[columns], tukeyfy::paper_published[columns])
  rows <- rows[rows$table %in% tables, ]
  lowest <- vapply(split(rows, rows[1:2], drop = TRUE), function(setting) {
    setting$depth[setting$method == "tukeyfy"] == min(setting$depth, na.rm = TRUE)
  }, NA)
  paste(sum(lowest), "of the", length(lowest), "settings")
}

# Our SAP beside the paper's.
sap_against_paper <- function(tables) {
  gaps <- figures(tables, "SAP", "depth") - published(tables, "SAP", "depth")
  ratios <- figures(tables, "SAP", "seconds") / published(tables, "SAP", "seconds")
  paste0(
    "Our SAP's mean depth less the paper's is ", span(round(gaps, 3)), ", and it takes ",
    span(ratios), " times the paper's time."
  )
}

# Our mean depths less the paper's.
table_3_gaps <- function(method) {
  ours <- figures("Table 3", method, "depth")
  toString(sprintf("%+.3f", ours - published("Table 3", method, "depth")))
}

# The mean depth in a table's first setting and in its last.
ends <- function(table, method) {
  depths <- figures(table, method, "depth")
  paste(sprintf("%.3f", depths[c(1, length(depths))]), collapse = " to ")
}

paper <- new.env()
sys.source(system.file("paper", "settings.R", package = "tukeyfy"), paper)

# Runs the paper's methods on a few draws of one of its settings.
live_comparison <- function(table, setting, methods, draws = 3) {
  chosen <- Find(function(s) s$table == table && s$setting == setting, paper$paper_settings())
  rows <- do.call(rbind, lapply(methods, paper$measure, setting = chosen, draws = draws))
  knitr::kable(rows[c("method", "depth", "seconds")], digits = 4)
}

measured_on <- function() {
  runs <- paper$runs_of(tukeyfy::paper_measured)
  sentences <- vapply(split(runs, runs$run), function(run) {
    paste0(toString(run$method), ": measured on ", run$hardware[1], " (", run$versions[1], ").")
  }, "")
  caveat <- "These were separate runs on the same draws, so their times compare only roughly."
  paste(c(sentences, if (length(sentences) > 1) caveat), collapse = " ")
}
