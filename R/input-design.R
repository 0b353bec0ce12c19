# A design is list(x, y, weights, offset): the model matrix, the response matrix, and two vectors
# that may be NULL. One made from a model frame also holds that `frame`.

design_from_matrices <- function(x, y, intercept, na.rm, weights = NULL, offset = NULL) {
  values <- list(x = x, y = y)
  values$weights <- weights
  values$offset <- offset
  design <- as_data_matrices(values, na.rm)
  if (!is.null(weights)) design$weights <- check_weights(design$weights)
  if (!is.null(offset)) design$offset <- as_column(design$offset, "offset")
  if (check_flag(intercept, "intercept")) design$x <- cbind(`(Intercept)` = 1, design$x)
  design
}

# The design of a function's matched `call`, which was made from `env`, built as lm() builds it.
design_from_call <- function(call, formula, env, contrasts, na.rm, family = NULL) {
  if (!inherits(formula, "formula")) stop_argument("formula", "a formula", formula)
  call <- call[c(1L, match(c("data", "subset", "weights", "na.action", "offset"), names(call), 0L))]
  call[[1L]] <- quote(stats::model.frame)
  call$formula <- formula
  call$drop.unused.levels <- TRUE
  frame <- drop_incomplete(with_model_errors(eval(call, env)), na.rm)
  attr(frame, "offset_argument") <- call$offset
  design_from_frame(frame, contrasts, family)
}

with_model_errors <- function(code) {
  tryCatch(code, error = function(error) {
    stop_tukeyfy("formula", "The model's data could not be built: ", conditionMessage(error))
  })
}

# A binomial `family` allows a factor as the response.
design_from_frame <- function(frame, contrasts = NULL, family = NULL) {
  terms <- attr(frame, "terms")
  if (attr(terms, "response") == 0L) stop_tukeyfy("formula", "The formula has no response.")
  check_text_columns(frame)
  x <- with_model_errors(stats::model.matrix(terms, frame, contrasts))
  y <- as_numeric_matrix(glm_response(stats::model.response(frame), family), names(frame)[1L])
  if (ncol(y) == 1L) colnames(y) <- names(frame)[1L]
  if (ncol(x) == 0L) stop_tukeyfy("formula", "The formula has no coefficients.")
  list(
    x = check_data(x, "data"), y = check_data(y, "data"),
    weights = check_weights(stats::model.weights(frame)),
    offset = as_column(stats::model.offset(frame), "offset"), frame = frame
  )
}

# Text becomes a factor, as in lm(), unless it is plainly numbers that were read wrongly.
check_text_columns <- function(frame) {
  for (name in names(frame)[vapply(frame, is.character, NA)]) {
    text <- trimws(frame[[name]])
    numeric_looking <- is.na(text) | grepl("^[-+]?[0-9.]+(,[0-9]+)?$|^$", text)
    if (all(numeric_looking) && any(grepl(",", text, fixed = TRUE))) {
      check_numeric(text, paste0("Column `", name, "` of `data`"))
    }
  }
}

is_fit <- function(object) is.object(object) && !is.atomic(object) && !is.data.frame(object)

design_from_fit <- function(fit, na.rm = FALSE, family = NULL) {
  frame <- fit[["model"]]
  if (!is.data.frame(frame)) frame <- with_model_errors(stats::model.frame(fit))
  attr(frame, "offset_argument") <- fit[["call"]]$offset
  design_from_frame(drop_incomplete(frame, na.rm), fit[["contrasts"]], family)
}

# `na.rm` also drops infinite values, which no na.action does.
drop_incomplete <- function(frame, na.rm) {
  if (!check_flag(na.rm, "na.rm")) {
    return(frame)
  }
  finite <- lapply(Filter(is.numeric, frame), function(column) complete_rows(as.matrix(column)))
  frame[Reduce(`&`, finite, stats::complete.cases(frame)), , drop = FALSE]
}

design_rows <- function(design, rows) {
  design$x <- design$x[rows, , drop = FALSE]
  design$y <- design$y[rows, , drop = FALSE]
  design$weights <- design$weights[rows]
  design$offset <- design$offset[rows]
  design
}

# One usable number an observation, or NULL.
as_column <- function(values, arg) {
  if (is.null(values)) {
    return(NULL)
  }
  if (NCOL(values) != 1L) stop_tukeyfy("shape", "`", arg, "` must have one column.")
  as.vector(as_data_matrix(values, arg))
}

check_weights <- function(weights) {
  weights <- as_column(weights, "weights")
  if (any(weights < 0) || (!is.null(weights) && all(weights == 0))) {
    stop_tukeyfy("value", "`weights` must not be negative, nor all zero.")
  }
  weights
}

# A fit reports NA for a column that the others determine, and means 0. Elsewhere NA is missing.
zero_aliased <- function(queries, design) {
  if (!anyNA(queries)) {
    return(queries)
  }
  decomposition <- qr(design$x * sqrt(if (is.null(design$weights)) 1 else design$weights))
  aliased <- seq_len(ncol(design$x)) %in% decomposition$pivot[-seq_len(decomposition$rank)]
  queries[is.na(queries) & aliased] <- 0
  queries
}
