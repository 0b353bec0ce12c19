# Families, and the responses that they allow.

as_family <- function(family, env) {
  given <- family
  if (is.character(family) && length(family) == 1L) family <- get0(family, env, mode = "function")
  if (is.function(family)) {
    family <- tryCatch(family(), error = function(error) {
      stop_tukeyfy(
        "argument", "`family` must be a family, or a function that gives one without arguments. ",
        "This one said: ", conditionMessage(error)
      )
    })
  }
  if (!inherits(family, "family")) stop_argument("family", "a family, such as poisson()", given)
  parts <- c("linkfun", "linkinv", "mu.eta", "variance")
  lacking <- parts[!vapply(parts, function(part) is.function(family[[part]]), NA)]
  if (length(lacking) > 0L) {
    stop_tukeyfy("argument", "`family` is not one for glm(): it lacks ", quote_names(lacking), ".")
  }
  check_string(family[["family"]], "family$family")
  check_string(family[["link"]], "family$link")
  family
}

is_binomial <- function(family) family$family %in% c("binomial", "quasibinomial")

is_least_squares <- function(family) family$family == "gaussian" && family$link == "identity"

glm_response <- function(y, family) {
  if (is.data.frame(y) && ncol(y) == 1L && is.factor(y[[1L]])) y <- y[[1L]]
  if (is.factor(y) && !is.null(family) && is_binomial(family)) y != levels(y)[1L] else y
}

check_response_range <- function(y, family, counts) {
  bad <- switch(family$family,
    binomial = ,
    quasibinomial = y < 0 | (y > 1 & !counts),
    Gamma = ,
    inverse.gaussian = y <= 0,
    gaussian = ,
    quasi = FALSE,
    y < 0 & grepl("poisson|Negative Binomial", family$family)
  )
  if (any(bad)) {
    name <- if (fully_named(colnames(y))) colnames(y)[col(y)[bad][1L]] else "y"
    stop_tukeyfy(
      "value", "The response `", name, "` has ", y[bad][1L], " in row ",
      row_label(y, row(y)[bad][1L]), ", which the ", family$family, " family does not allow."
    )
  }
}
