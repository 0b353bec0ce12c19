test_that("each depth is its plain-R objective at the returned direction", {
  set.seed(1)
  data <- gaussian_matrix(70, 4) %*% gaussian_matrix(4, 4) + 0.4
  for (oracle in phi_oracles()) {
    for (standardize in c(TRUE, FALSE)) {
      control <- depth_control(effort = 0.2, avx2 = standardize)
      depth <- halfspace_depth(
        double(4), data,
        phi = oracle$phi, standardize = standardize, control = control
      )
      expect_equal(
        as.numeric(depth), polished_value(data, direction_of(depth), oracle$f, standardize)
      )
    }
  }
})

test_that("no direction of a dense grid is better, redescending phi included", {
  skip_if_slow()
  set.seed(2)
  for (d in 2:3) {
    data <- rbind(gaussian_matrix(30, d) / 2 + 1.5, gaussian_matrix(30, d) - 1)
    margins <- data %*% sphere_grid(d, 10000)
    for (oracle in phi_oracles()) {
      depth <- halfspace_depth(double(d), data, phi = oracle$phi, standardize = FALSE)
      expect_lte(as.numeric(depth), min(colMeans(matrix(oracle$f(margins), 60))) + 1e-6)
    }
  }
})

test_that("the plain form is orthogonally invariant, and the standardised one affine invariant", {
  set.seed(3)
  data <- gaussian_matrix(40, 3) + 0.3
  rotation <- qr.Q(qr(gaussian_matrix(3, 3)))
  map <- random_affine_map(3)
  for (oracle in phi_oracles()) {
    depth <- function(query, data, ...) {
      as.numeric(halfspace_depth(query, data, phi = oracle$phi, ...))
    }
    expect_near(
      depth(double(3), data %*% rotation, standardize = FALSE),
      depth(double(3), data, standardize = FALSE),
      1e-5
    )
    expect_near(depth(map(double(3)), map(data)), depth(double(3), data), 1e-5)
  }
})

test_that("the sign gives Tukey's depth", {
  tukey <- as.numeric(halfspace_depth(trees))
  expect_equal(as.numeric(halfspace_depth(trees, phi = phi_sign())), tukey)
  expect_equal(as.numeric(halfspace_depth(trees, phi = phi_sign(rectified = TRUE))), tukey)
})

test_that("a user's C generalises both built-in forms", {
  depth <- function(standardize, ...) {
    as.numeric(
      halfspace_depth(c(12, 75, 25), trees, phi = phi_huber(), standardize = standardize, ...)
    )
  }
  moments <- function(influences) crossprod(influences) / nrow(influences)
  expect_near(depth(moments), depth(TRUE), 1e-6)
  expect_near(depth(function(influences) diag(3)), depth(FALSE), 1e-6)
  expect_near(depth(moments, space = space_sparse(2)), depth(TRUE, space = space_sparse(2)), 1e-6)
  expect_tukeyfy_error(depth(function(influences) -diag(3)), "callback", "positive definite")
  expect_tukeyfy_error(depth(function(influences) 1), "callback", "9 numbers")
})

test_that("rank-deficient influences give no spurious zero", {
  set.seed(4)
  data <- gaussian_matrix(50, 2)
  embedding <- t(qr.Q(qr(gaussian_matrix(5, 2))))
  for (standardize in c(TRUE, FALSE)) {
    depth <- function(data) {
      halfspace_depth(
        rep(1e6, ncol(data)), data + 1e6,
        phi = phi_huber(rectified = TRUE), standardize = standardize
      )
    }
    expect_near(depth(data %*% embedding), depth(data), 1e-6)
  }
})

test_that("subspace depth matches its formula, has orthonormal directions, and falls with r", {
  set.seed(5)
  data <- gaussian_matrix(120, 5)
  for (oracle in phi_oracles()[c("sign", "normal", "rectified.huber")]) {
    depths <- lapply(1:4, function(r) halfspace_depth(double(5), data, phi = oracle$phi, r = r))
    expect_true(all(diff(unlist(depths)) <= 0))
    directions <- matrix(direction_of(depths[[3]]), 5)
    expect_equal(as.numeric(depths[[3]]), polished_value(data, directions, oracle$f))
    expect_equal(cov2cor(crossprod(data %*% directions)), diag(3))
  }
})

test_that("cone depth in the plane matches a sweep of all rotations", {
  set.seed(6)
  data <- gaussian_matrix(60, 2) + 0.2
  generators <- cbind(c(2, 0), c(-1, 1))
  in_cone <- function(frame) sum(colSums(solve(generators, t(data %*% frame)) >= 0) == 2)
  swept <- apply(sphere_grid(2, 3000), 2, function(v) {
    min(in_cone(cbind(v, c(-v[2], v[1]))), in_cone(cbind(v, c(v[2], -v[1]))))
  })
  depth <- halfspace_depth(c(0, 0), data, r = generators, standardize = FALSE)
  expect_equal(counts(depth), in_cone(matrix(direction_of(depth), 2)))
  expect_equal(counts(depth), min(swept))
})

test_that("a cone with more facets than dimensions, or fewer, matches its inequalities", {
  set.seed(7)
  data <- gaussian_matrix(150, 3)
  pyramid <- rbind(c(2, 2, -2, -2, 0, 2), c(2, -2, 2, -2, 0, 0), 1)
  wedge <- cbind(c(1, 0, 0), c(-1, 0, 0), c(0, 1, 0), c(0, -1, 1))
  inside <- list(
    function(z) pmax(abs(z[, 1]), abs(z[, 2])) <= 2 * z[, 3],
    function(z) z[, 3] >= 0 & z[, 2] + z[, 3] >= 0
  )
  for (k in 1:2) {
    depth <- halfspace_depth(double(3), data, r = list(pyramid, wedge)[[k]], standardize = FALSE)
    held <- function(axes) sum(inside[[k]](data %*% axes))
    expect_equal(counts(depth), held(matrix(direction_of(depth), 3)))
    expect_lte(counts(depth), min(replicate(1000, held(qr.Q(qr(gaussian_matrix(3, 3)))))))
  }
})

test_that("generators inside a cone change nothing, and a halfspace gives Tukey's depth", {
  depth <- function(r, ...) as.numeric(halfspace_depth(c(13, 75, 28), trees, r = r, ...))
  expect_near(depth(cbind(diag(2), 1), phi = phi_normal()), depth(2, phi = phi_normal()), 1e-7)
  expect_equal(depth(cbind(diag(2), c(-1, 0))), depth(1))
  expect_tukeyfy_error(depth(cbind(diag(2), -1)), "argument", "whole space")
})

test_that("gradients match finite differences, and the lanes agree, for every kind of problem", {
  set.seed(7)
  x <- gaussian_matrix(145, 3)
  location <- new_model("location", x)
  regression <- new_model("regression", x, 2L, y = gaussian_matrix(145, 2))
  any_way <- space_custom(identity)
  case <- function(model, query, standardize = TRUE, space = NULL, r = 1, ...) {
    control <- depth_control()
    problem <- new_problem(model, phi_normal(), standardize, space, r, control, ...)
    list(problem = with_callbacks(problem, control), query = as.double(query))
  }
  cases <- list(
    case(location, c(0.1, 0, 0)),
    case(location, double(3), FALSE, r = 3),
    case(location, double(3), r = rbind(c(2, 2, -2, -2), c(2, -2, 2, -2), 1)),
    case(regression, double(6), FALSE, any_way),
    case(regression, double(6), TRUE, any_way),
    case(new_model("scatter", x, 3L), diag(3) + 0.2, rank_one = TRUE),
    case(new_model("scatter", x, 3L), diag(3) + 0.2, FALSE, rank_one = TRUE),
    metric = case(regression, double(6), crossprod, any_way),
    triangles = case(new_model("location", x[1:9, ]), double(3), r = 2)
  )
  cases$metric$problem$metric <- crossprod(gaussian_matrix(9, 6))
  cases$triangles$problem$triples <- 100
  for (k in seq_along(cases)) {
    problem <- cases[[k]]$problem
    at <- rnorm(if (problem$model$kind == "scatter") 9 else model_width(problem$model) * problem$r)
    for (avx2 in c(TRUE, FALSE)) {
      objective <- function(v) {
        .Call(C_objective, problem, cases[[k]]$query, v, depth_control(avx2 = avx2))
      }
      found <- objective(at)
      gradient <- found$double[-1]
      differences <- finite_differences(function(v) objective(v)$double[1], at)
      expect_equal(gradient, differences[seq_along(gradient)], tolerance = 1e-5)
      if (nzchar(names(cases)[k])) next
      expect_equal(found$single[1], found$double[1], tolerance = 1e-4)
      expect_near(unit_vector(found$single[-1]), unit_vector(gradient), 1e-3)
    }
  }
})

test_that("every phi has the same value in single precision", {
  set.seed(8)
  model <- new_model("location", gaussian_matrix(300, 4) / abs(rnorm(300)))
  at <- unit_vector(rnorm(4))
  for (oracle in phi_oracles()[names(phi_oracles()) != "custom"]) {
    for (avx2 in c(TRUE, FALSE)) {
      control <- depth_control(avx2 = avx2)
      problem <- new_problem(model, oracle$phi, FALSE, space_custom(identity), 1, control)
      found <- .Call(C_objective, with_callbacks(problem, control), double(4), at, control)
      expect_equal(found$single[1], sum(oracle$f(model$x %*% at)), tolerance = 1e-4)
    }
  }
})

test_that("narrow basins between clusters are found", {
  set.seed(9)
  centres <- 3 * gaussian_matrix(4, 15)
  data <- centres[sample(4, 200, TRUE), ] + gaussian_matrix(200, 15)
  influences <- location_influences(colMeans(data), data)
  # Directions that set the clusters apart, which a search from the mean's direction seldom meets.
  apart <- solve(cov(data), t(centres) %*% gaussian_matrix(4, 500))
  for (oracle in phi_oracles()[c("bisquare", "rectified.bisquare", "slab")]) {
    expect_lte(
      as.numeric(halfspace_depth(colMeans(data), data, phi = oracle$phi)),
      min(apply(apart, 2, polished_value, influences = influences, f = oracle$f))
    )
  }
})

test_that("ill-scaled columns hide no direction from the plain form, or from a custom space", {
  set.seed(10)
  data <- state.x77[, 1:4]
  influences <- location_influences(apply(data, 2, median), data)
  random <- apply(gaussian_matrix(4, 1000) / apply(data, 2, sd), 2, unit_vector)
  for (oracle in phi_oracles()[c("huber", "logistic", "slab")]) {
    depth <- influence_depth(influences, phi = oracle$phi, standardize = FALSE)
    expect_lte(as.numeric(depth), min(colMeans(matrix(oracle$f(influences %*% random), 50))))
  }
  expect_equal(
    counts(halfspace_depth(colMeans(state.x77), state.x77, space = space_custom(identity))),
    counts(halfspace_depth(colMeans(state.x77), state.x77))
  )
})

test_that("a polished depth depends neither on threads nor on the other queries", {
  for (arguments in list(list(phi = phi_tanh()), list(r = 2), list(space = space_sparse(2)))) {
    depth <- function(x, threads) {
      control <- quickly(threads = threads)
      do.call(halfspace_depth, c(list(x, trees / 2 + 5, control = control), arguments))
    }
    all <- depth(trees / 4 + 20, 2)
    expect_identical(all, depth(trees / 4 + 20, 1))
    expect_identical(unname(counts(all)[9]), unname(counts(depth(trees[9, ] / 4 + 20, 1))))
  }
})

test_that("a rectified redescending phi peaks in both clusters, as in the paper's Figure 1", {
  set.seed(8)
  data <- c(rnorm(30, -3, 1 / 4), rnorm(30, 3, 1 / 2))
  for (phi in list(phi_slab(rectified = TRUE), phi_bisquare(rectified = TRUE))) {
    depth <- halfspace_depth(c(-5, -3, 0, 3, 5), data, phi = phi, standardize = FALSE)
    expect_gt(min(depth[c(2, 4)]), 0.1)
    expect_equal(max(depth[c(1, 3, 5)]), 0)
  }
})

test_that("influences too many to vectorise give the same kind of answer", {
  skip_if_slow()
  set.seed(9)
  x <- gaussian_matrix(24000, 13)
  y <- gaussian_matrix(24000, 13)
  coef <- matrix(0.02, 14, 13)
  influences <- regression_influences(coef, x, y)
  control <- depth_control(effort = 0.2)
  depth <- regression_depth(coef, x, y, control = control)
  expect_equal(counts(depth), recount(influences, direction_of(depth)))
  expect_near(depth, influence_depth(influences), 0.01)
  for (standardize in c(TRUE, FALSE)) {
    depth <- regression_depth(
      coef, x, y,
      phi = phi_normal(), standardize = standardize, control = control
    )
    expect_equal(
      as.numeric(depth), polished_value(influences, direction_of(depth), pnorm, standardize)
    )
  }
})

test_that("combinations with no meaning are refused", {
  depth <- function(...) halfspace_depth(colMeans(trees), trees, ...)
  expect_tukeyfy_error(depth(phi = phi_huber(), control = exactly()), "combination", "exact")
  expect_tukeyfy_error(depth(r = 2, space = space_sparse(2)), "combination", "linear")
  expect_tukeyfy_error(depth(r = 2, space = space_linear(c(1, 1, 0))), "combination", "span only 1")
  expect_tukeyfy_error(depth(r = 4), "argument", "`r`")
  expect_tukeyfy_error(depth(r = matrix(1, 2, 2)), "argument", "independent")
  expect_tukeyfy_error(
    depth(r = 2, control = depth_control("mm", step = "universal")), "combination"
  )
  expect_tukeyfy_error(depth(standardize = "yes"), "argument", "`standardize`")
})
