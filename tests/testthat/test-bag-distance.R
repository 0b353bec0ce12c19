test_that("on a line it is the distance over the quartile's", {
  expect_equal(bag_distance(c(0, 5, 6, 13), 1:9), c(2.5, 0, 0.5, 4))
  expect_equal(bag_distance(c(-1, 0, NA), c(double(8), 1)), c(Inf, 0, NA))
})

test_that("in the plane it is the bagplot's, and grows along a ray", {
  bag <- bag_plot(faithful, plot = FALSE)
  expect_near(bag_distance(faithful), bag$distance, 1e-9)
  expect_near(bag_distance(bag$fence, faithful), 3, 1e-9)
})

test_that("a distance is where the ray leaves the bag", {
  set.seed(5)
  data <- matrix(rexp(450), 150)
  flags <- depth_outliers(data, method = "bag")
  center <- attr(flags, "center")
  points <- rbind(data[1:20, ], 10 * gaussian_matrix(10, 3))
  distance <- bag_distance(points, data)
  expect_identical(distance[1:20], flags$distance[1:20])
  on_ray <- function(share) sweep(share * sweep(points, 2, center) / distance, 2, center, "+")
  level <- sort(flags$depth, decreasing = TRUE)[76]
  expect_true(all(halfspace_depth(on_ray(0.98), data) >= level))
  expect_true(all(halfspace_depth(on_ray(0.998), data)[21:30] >= level))
  expect_true(all(halfspace_depth(on_ray(1.001), data) < level))
  expect_identical(bag_distance(points[25, ], data), distance[25])
})

test_that("it is infinite where the bag has no width", {
  set.seed(6)
  data <- cbind(gaussian_matrix(60, 2), 1:60 <= 3)
  expect_identical(which(is.infinite(bag_distance(data, control = quickly()))), 1:3)
  data[, 3] <- data[, 1] + data[, 2]
  expect_identical(is.finite(bag_distance(rbind(c(1, 1, 2), 1), data)), c(TRUE, FALSE))
})
