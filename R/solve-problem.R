# A problem is a model with the definition of the depth wanted, checked and ready for
# src/glue/problem.c to read.
#   phi, standardize         as the user gave them
#   space                    see model-space.R
#   r, cone                  see model-cone.R
#   triples                  0, or for triangle depth the most triangles to score
#   label, direction_names   for the result
new_problem <- function(model, phi, standardize, space, r, control, rank_one = FALSE) {
  control <- check_control(control)
  phi <- check_phi(phi)
  if (!is.function(standardize) && !isTRUE(standardize) && !isFALSE(standardize)) {
    stop_argument("standardize", "TRUE, FALSE or a function", standardize)
  }
  check_model_size(model)
  problem <- c(
    list(
      model = model, phi = phi, standardize = standardize, triples = 0L,
      space = if (rank_one) list(kind = "rank_one") else resolve_space(space, model)
    ),
    resolve_cone(r, model)
  )
  check_meaningful(problem, control)
  problem$label <- describe_problem(problem, space)
  problem$direction_names <- direction_names(model, problem$r)
  problem
}

# Whether the depth sees nothing but the signs of one margin a row.
counts_signs <- function(problem) is_step(problem$phi) && problem$r == 1L

# Whether the depth is the same in any coordinates.
is_invariant <- function(problem) isTRUE(problem$standardize) || counts_signs(problem)

check_model_size <- function(model) {
  width <- model_width(model)
  limit <- if (model$m > 1L && ncol(model$x) > 1L) most_basis_width else most_width
  if (width > limit) stop_limit("The number of parameters", width, limit)
  if (min(width, nrow(model$x)) > most_rank) {
    stop_limit("The smaller side of the data", min(width, nrow(model$x)), most_rank)
  }
}

check_meaningful <- function(problem, control) {
  linear <- problem$space$kind %in% c("whole", "linear")
  if (problem$r > 1L && !linear) {
    stop_tukeyfy("combination", "`r` above 1 needs a linear `space`, and no `rank`.")
  }
  check_method(problem, linear, control)
}

check_method <- function(problem, linear, control) {
  provable <- counts_signs(problem) && (linear || problem$space$kind == "sparse")
  if (control$method == "exact" && !provable) {
    stop_tukeyfy(
      "combination", '`method = "exact"` needs the indicator as `phi`, `r = 1` and a linear or ',
      "sparse `space`. Polished depths are found by search."
    )
  }
  if (control$method == "mm" && control$step == "universal" && (problem$r > 1L || !linear)) {
    stop_tukeyfy("combination", '`step = "universal"` needs `r = 1` and a linear `space`.')
  }
}

describe_problem <- function(problem, space) {
  parts <- c(
    if (problem$phi$label != "indicator") problem$phi$label,
    if (problem$r > 1L) paste("r =", problem$r),
    if (problem$space$kind == "rank_one") "rank 1",
    space$label
  )
  if (length(parts) > 0L) paste(parts, collapse = "; ")
}

direction_names <- function(model, r) {
  names <- influence_names(model)
  if (r > 1L && !is.null(names)) {
    paste0(names, ".", rep(seq_len(r), each = length(names)))
  } else {
    names
  }
}
