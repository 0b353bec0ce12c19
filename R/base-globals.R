# A function travels to a worker with its enclosures, but not with the global variables and attached
# packages that it uses. The package future looks for those only in the function that it is given,
# while a user's callbacks lie deep inside the arguments.

# list(globals, packages) for every function that can be reached from `value`.
callback_needs <- function(value) {
  needs <- list2env(list(globals = list(), packages = character(), seen = list()))
  collect_needs(value, needs)
  list(globals = needs$globals, packages = needs$packages)
}

collect_needs <- function(value, needs) {
  if (is.list(value)) {
    for (part in Filter(is.recursive, unclass(value))) collect_needs(part, needs)
  } else if (travels_by_copy(value) && !any(vapply(needs$seen, identical, NA, value))) {
    needs$seen <- c(needs$seen, list(value))
    if (is.environment(value)) {
      lapply(names(value), collect_variable, value, needs)
    } else {
      used <- globals::findGlobals(value, method = "ordered", dotdotdot = "ignore")
      lapply(used, collect_variable, environment(value), needs)
    }
  }
}

# Whether this is a function or an environment that no package provides.
travels_by_copy <- function(value) {
  if (is.environment(value)) {
    !isNamespace(value) && !is_attached(value)
  } else {
    typeof(value) == "closure" && !isNamespace(environment(value))
  }
}

collect_variable <- function(name, env, needs) {
  while (!identical(env, emptyenv()) && !exists(name, env, inherits = FALSE)) env <- parent.env(env)
  place <- environmentName(env)
  if (startsWith(place, "package:")) {
    needs$packages <- union(needs$packages, sub("package:", "", place, fixed = TRUE))
  } else if (!isNamespace(env) && !place %in% c("base", "R_EmptyEnv")) {
    # This also forces a promise, whose expression may name a global variable.
    value <- tryCatch(get(name, env), error = function(error) NULL)
    if (is_attached(env)) needs$globals[name] <- list(value)
    collect_needs(value, needs)
  }
}

is_attached <- function(env) {
  any(vapply(seq_along(search()), function(k) identical(env, as.environment(k)), NA))
}
