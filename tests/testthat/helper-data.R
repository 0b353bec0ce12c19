gaussian_matrix <- function(n, d) matrix(rnorm(n * d), n, d)

counts <- function(depth) depth_details(depth)$count

# Observations in the closed halfspace of `direction`, counted in plain R.
recount <- function(influences, direction) sum(influences %*% direction >= 0)

location_influences <- function(query, data) sweep(as.matrix(data), 2, query)

regression_influences <- function(coef, x, y) {
  design <- cbind(1, x)
  drop(y - design %*% coef) * design
}
