# For each triple, the three signed areas that the origin cuts its triangle into.
area_parts <- function(points) {
  triples <- combn(nrow(points), 3)
  cross <- function(a, b) {
    points[triples[a, ], 1] * points[triples[b, ], 2] -
      points[triples[a, ], 2] * points[triples[b, ], 1]
  }
  cbind(cross(2, 3), cross(3, 1), cross(1, 2))
}

test_that("the planar count equals brute force on integer grids", {
  set.seed(1)
  for (i in repeats(30)) {
    data <- grid_matrix(8, 2)
    holds <- combn(8, 3, function(rows) brute_force_count(data[rows, ]) > 0)
    expect_equal(counts(triangle_depth(c(0, 0), data)), sum(holds))
    expect_equal(counts(triangle_depth(c(0.7, 0.7), data / 10 + 0.7)), sum(holds))
  }
})

test_that("in two dimensions it is ddalpha's simplicial depth", {
  skip_if_not_installed("ddalpha")
  set.seed(2)
  data <- gaussian_matrix(60, 2)
  queries <- gaussian_matrix(10, 2)
  expect_equal(
    as.numeric(triangle_depth(queries, data)),
    ddalpha::depth.simplicial(queries, data, exact = TRUE)
  )
})

test_that("the plane returned recounts, and beats random planes", {
  set.seed(3)
  data <- gaussian_matrix(25, 4) + 0.1
  holding <- function(plane) sum(abs(rowSums(sign(area_parts(data %*% plane)))) == 3)
  depth <- triangle_depth(double(4), data)
  expect_equal(counts(depth), holding(matrix(direction_of(depth), 4)))
  expect_lte(counts(depth), min(replicate(200, holding(gaussian_matrix(4, 2)))))
})

test_that("the smooth form matches its formula, and sampling approximates it", {
  set.seed(4)
  data <- gaussian_matrix(40, 3)
  depth <- triangle_depth(double(3), data, phi = phi_logistic(5))
  parts <- area_parts(data %*% matrix(direction_of(depth), 3))
  expect_equal(as.numeric(depth), mean(apply(plogis(5 * parts / rowSums(parts)), 1, prod)))
  planar <- function(...) triangle_depth(c(0, 0), data[, 1:2], phi = phi_logistic(5), ...)
  expect_near(planar(triples = 5000), planar(), 0.015)
  expect_false(depth_details(planar(triples = 5000))$exact)
})

test_that("the smooth form beats random planes, and ends at a minimum over all its triples", {
  skip_if_slow()
  set.seed(6)
  data <- gaussian_matrix(30, 5)
  score <- function(plane) {
    parts <- area_parts(data %*% matrix(plane, 5))
    scores <- plogis(10 * parts / rowSums(parts))
    mean(scores[, 1] * scores[, 2] * scores[, 3])
  }
  depth <- triangle_depth(double(5), data, phi = phi_logistic(10))
  expect_lt(as.numeric(depth), min(replicate(300, score(rnorm(10)))))
  nearby <- replicate(30, score(direction_of(depth) + rnorm(10, sd = 1e-4)))
  expect_gt(min(nearby), as.numeric(depth) - 1e-6)
})

test_that("data that form no triangles are refused", {
  expect_tukeyfy_error(triangle_depth(1, 1:5), "shape")
  expect_tukeyfy_error(triangle_depth(c(0, 0), diag(2)), "shape")
  expect_tukeyfy_error(triangle_depth(trees, control = exactly()), "combination")
})
