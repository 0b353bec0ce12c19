project_on <- function(space, target, shape = c(length(target), 1), r = 1) {
  resolved <- resolve_space(space, new_model("location", matrix(0, 1, prod(shape)), shape = shape))
  project <- function(space, values) .Call(C_project, space, as.matrix(values), depth_control())
  target <- matrix(target, ncol = r)
  if (resolved$kind == "linear") {
    resolved$axes %*% project(whole_space, crossprod(resolved$axes, target))
  } else {
    project(resolved, target)
  }
}

# The projection is a member, and no member drawn at random, far or near, is nearer.
expect_nearest <- function(space, member, size, ...) {
  target <- rnorm(size)
  nearest <- as.vector(project_on(space, target, ...))
  expect_equal(as.vector(member(nearest)), nearest)
  others <- replicate(300, sum((member(nearest + rnorm(size) * 10^runif(1, -3, 1)) - target)^2))
  expect_gte(min(others), sum((nearest - target)^2) - 1e-12)
}

test_that("each projection is the nearest point of its space", {
  set.seed(1)
  unit <- function(v) as.vector(v) / sqrt(sum(v^2))
  a <- gaussian_matrix(4, 2)
  b <- gaussian_matrix(3, 2)
  expect_nearest(space_linear(cbind(a, a[, 1])), function(v) unit(qr.fitted(qr(a), v)), 4)
  expect_nearest(
    space_bilinear(a, b), function(v) unit(qr.fitted(qr(kronecker(b, a)), v)), 12, c(4, 3)
  )
  expect_nearest(space_symmetric(), function(v) unit(matrix(v, 3) + t(matrix(v, 3))), 9, c(3, 3))
  expect_nearest(space_affine(zero = c(1, 3)), function(v) unit(replace(v, c(1, 3), 0)), 5)
  expect_nearest(
    space_sparse(2), function(v) unit(replace(v, rank(-abs(v), ties.method = "first") > 2, 0)), 6
  )
  expect_nearest(space_custom(function(v) pmax(v, 0)), function(v) unit(pmax(v, 0) + 1e-100), 8)
  # Unit vectors whose entries sum to 1: a circle around (1, 1, 1) / 3.
  expect_nearest(
    space_affine(c(1, 1, 1), 1), function(v) 1 / 3 + sqrt(2 / 3) * unit(v - mean(v)), 3
  )
})

test_that("the Procrustes step gives the nearest orthonormal frame in a subspace", {
  set.seed(2)
  basis <- gaussian_matrix(5, 3)
  frame <- function(v) {
    decomposition <- qr(qr.fitted(qr(basis), matrix(v, 5)))
    as.vector(qr.Q(decomposition) %*% diag(sign(diag(qr.R(decomposition)))))
  }
  expect_nearest(space_linear(basis), frame, 10, c(5, 1), r = 2)
})

test_that("depth in a linear space is depth of the projected data, and exact", {
  set.seed(3)
  data <- grid_matrix(25, 5)
  basis <- grid_matrix(5, 3, reach = 1)
  depth <- halfspace_depth(double(5), data, space = space_linear(basis), control = exactly())
  expect_equal(counts(depth), brute_force_count(data %*% basis))
  expect_equal(qr.fitted(qr(basis), direction_of(depth)), direction_of(depth))
})

test_that("sparse regression depth is the least over all supports", {
  set.seed(4)
  x <- gaussian_matrix(60, 5) %*% diag(10^(-2:2))
  y <- x[, 3] + rnorm(60)
  influences <- regression_influences(double(6), x, y)
  truth <- min(combn(6, 2, function(support) counts(influence_depth(influences[, support]))))
  depth <- regression_depth(double(6), x, y, space = space_sparse(2))
  expect_equal(c(counts(depth), recount(influences, direction_of(depth))), c(truth, truth))
  expect_lte(sum(direction_of(depth) != 0), 2)
})

test_that("affine and custom spaces match a grid over their directions", {
  set.seed(5)
  data <- gaussian_matrix(80, 3) + 0.2
  circle <- rbind(0.6, 0.8 * sphere_grid(2, 20000))
  depth <- halfspace_depth(double(3), data, space = space_affine(c(1, 0, 0), 0.6))
  expect_equal(counts(depth), min(colSums(data %*% circle >= 0)))
  expect_equal(direction_of(depth)[1], 0.6)

  octant <- abs(sphere_grid(3, 20000))
  depth <- halfspace_depth(
    double(3), data,
    space = space_custom(function(v) pmax(v, 0)), phi = phi_normal()
  )
  expect_lte(
    as.numeric(depth),
    min(apply(octant[, 1:2000 * 10], 2, polished_value, influences = data, f = pnorm))
  )
  expect_true(all(direction_of(depth) >= 0))
})

test_that("spaces that are empty or do not fit are refused", {
  depth <- function(space) halfspace_depth(colMeans(trees), trees, space = space)
  expect_tukeyfy_error(depth(space_linear(diag(2))), "shape", "2 rows, not 3")
  expect_tukeyfy_error(depth(space_symmetric()), "shape", "3 x 1")
  expect_tukeyfy_error(depth(space_affine(zero = 1:3)), "space")
  expect_tukeyfy_error(depth(space_affine(c(1, 0, 0), 2)), "space", "No unit direction")
  expect_tukeyfy_error(depth(space_custom(function(v) 0 * v)), "space")
  expect_tukeyfy_error(depth(diag(3)), "argument", "`space`")
  expect_output(print(space_sparse(2)), "2-sparse")
})
