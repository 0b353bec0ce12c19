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

test_that("gradients match finite differences in every kind of frame", {
  set.seed(7)
  x <- gaussian_matrix(45, 3)
  factored <- list(x = x, residual = gaussian_matrix(45, 2))
  frames <- list(
    list(x = x, dim = 3, row_weight = runif(45)),
    list(x = x, dim = 3, r = 2, cone = gaussian_matrix(2, 2)),
    list(x = x, dim = 3, r = 3),
    c(factored, list(dim = 4, basis = gaussian_matrix(6, 4))),
    c(factored, list(dim = 6, normalise = TRUE)),
    c(factored, list(dim = 6, normalise = TRUE, metric = crossprod(gaussian_matrix(9, 6)))),
    list(x = x, residual = x, shift = c(diag(3)), dim = 3, outer_sign = -1, normalise = TRUE),
    list(x = x[1:9, ], dim = 3, r = 2, triples = 100)
  )
  for (frame in frames) {
    frame <- modifyList(list(r = 1, phi = phi_normal(), outer_sign = 0, normalise = FALSE), frame)
    at <- rnorm(frame$dim * frame$r) / 2
    for (avx2 in c(TRUE, FALSE)) {
      objective <- function(v) .Call(C_objective, frame, v, 0, depth_control(avx2 = avx2))
      differences <- finite_differences(function(v) objective(v)$value, at)
      expect_equal(as.vector(objective(at)$gradient), differences, tolerance = 1e-5)
    }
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
  x <- gaussian_matrix(6000, 13)
  y <- gaussian_matrix(6000, 13)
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
