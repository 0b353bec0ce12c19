# Builds the site into .build/site. pkgdown renders only the Markdown at the top of a package, so it
# is given a copy with the pages of docs/ there.
options(pkgdown.internet = FALSE)
copy <- tempfile()
dir.create(copy)
pages <- c(Sys.glob("*.md"), Sys.glob("docs/*.md"))
sources <- c("DESCRIPTION", "NAMESPACE", "LICENSE", "_pkgdown.yml", "R", "inst", "man", "vignettes")
stopifnot(file.copy(sources, copy, recursive = TRUE))
for (page in pages) {
  text <- gsub("](docs/", "](", readLines(page), fixed = TRUE)
  text <- gsub("](NEWS.md)", "](news/index.html)", text, fixed = TRUE)
  writeLines(text, file.path(copy, basename(page)))
}
pkgdown::build_site(
  copy,
  override = list(destination = file.path(getwd(), ".build", "site")),
  install = FALSE, preview = FALSE, new_process = FALSE
)
