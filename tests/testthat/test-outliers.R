test_that("outliers are flagged in any low dimension, whatever the coordinates", {
  set.seed(4)
  for (d in 1:4) {
    data <- gaussian_matrix(200, d) + 9 * (1:200 <= 4)
    flags <- depth_outliers(random_affine_map(d)(data), control = depth_control(effort = 0.2))
    expect_true(all(flags$outlier[1:4]))
    expect_lte(sum(flags$outlier), 8)
  }
})

test_that("a bag distance is where the ray leaves the bag", {
  set.seed(5)
  data <- matrix(rexp(450), 150)
  flags <- depth_outliers(data)
  far <- order(-flags$distance)[1:5]
  center <- attr(flags, "center")
  on_ray <- function(share) {
    sweep(share * sweep(data[far, ], 2, center) / flags$distance[far], 2, center, "+")
  }
  level <- sort(flags$depth, decreasing = TRUE)[76]
  expect_true(all(halfspace_depth(on_ray(0.99), data) >= level))
  expect_true(all(halfspace_depth(on_ray(1.01), data) < level))
})

test_that("where most points are hull vertices, none is flagged", {
  set.seed(6)
  expect_tukeyfy_error(depth_outliers(gaussian_matrix(80, 12)), "uninformative", "vertices")
})
