contour_at <- function(data, count) {
  depth_contours(data, count / nrow(data), plot = FALSE)[c("x", "y")]
}

test_that("contours are the true regions, on tied data and with a large offset", {
  set.seed(1)
  for (i in repeats(25)) {
    data <- if (i %% 3) grid_matrix(sample(3:13, 1), 2) else gaussian_matrix(8, 2)
    for (count in seq_len(ceiling(nrow(data) * 0.6))) {
      truth <- region_by_enumeration(data, count)
      near <- contour_at(data / 10 + 3, count)
      expect_equal(nrow(near) > 0, nrow(truth) > 0)
      if (nrow(truth) == 0) next
      expect_near(support(10 * (near - 3)), support(truth), 1e-8)
      expect_near(support(contour_at(data + 1e9, count) - 1e9), support(truth), 1e-3)
    }
  }
})

test_that("a region may be a polygon, a segment or a point", {
  square <- cbind(c(0, 1, 1, 0), c(0, 0, 1, 1))
  expect_equal(nrow(contour_at(square, 1)), 4)
  expect_equal(unlist(contour_at(square, 2)), c(x = 0.5, y = 0.5))
  expect_equal(sort(contour_at(cbind(1:6, 1:6 / 3), 3)$x), c(3, 4))
})

test_that("the contours of a large sample separate deep points from shallow ones", {
  set.seed(2)
  data <- cbind(rexp(3000), rt(3000, 2))
  vertices <- as.matrix(unname(contour_at(data, 600)))
  around <- function(factor) {
    sweep(factor * scale(vertices, scale = FALSE), 2, colMeans(vertices), "+")
  }
  expect_true(all(counts(halfspace_depth(around(1 - 1e-7), data)) >= 600))
  expect_true(all(counts(halfspace_depth(around(1 + 1e-7), data)) < 600))
})

test_that("grid contours lie near their level", {
  contours <- depth_contours(faithful, 0.3, phi = phi_huber(), grid = 25, plot = FALSE)
  expect_near(
    halfspace_depth(unname(as.matrix(contours[c("x", "y")])), faithful, phi = phi_huber()),
    0.3,
    0.02
  )
})

test_that("the bag and the outliers agree with mrfDepth's", {
  skip_if_not_installed("mrfDepth")
  set.seed(3)
  data <- cbind(rexp(300), rt(300, 3))
  peer <- mrfDepth::compBagplot(data)
  bag <- bag_plot(data, plot = FALSE)
  expect_near(support(bag$bag), support(peer$bag), 0.05)
  expect_lte(sum(bag$outlier != (peer$flag == 1)), 1)
  expect_near(mean(bag$distance <= 1), 0.5, 0.02)
})

test_that("a DD plot holds the depth of each row in both samples", {
  depths <- dd_plot(iris[1:50, 1:2], iris[51:100, 2:1], plot = FALSE)
  expect_equal(depths$depth_y, as.numeric(halfspace_depth(iris[1:100, 1:2], iris[51:100, 1:2])))
})

drawable <- function() {
  quick <- depth_control(effort = 0.05)
  list(
    depth_contours(faithful, plot = FALSE), depth_contours(cbind(1:6, 1:6), plot = FALSE),
    depth_contours(cars, phi = phi_huber(), grid = 6, plot = FALSE), bag_plot(cars, plot = FALSE),
    dd_plot(cars[1:25, ], cars[26:50, ], plot = FALSE), halfspace_depth(cars), phi_slab(),
    depth_trace(
      halfspace_depth(c(15, 40), cars, control = depth_control("mm", trace = TRUE, starts = 1))
    ),
    tukey_median(cars), tukey_median(cars$dist), deepest_covariance(cars, control = quick),
    deepest_regression(dist ~ speed, cars),
    deepest_regression(mpg ~ wt + hp, mtcars, control = quick)
  )
}

test_that("every plot draws and returns its data", {
  withr::local_pdf(NULL)
  for (object in drawable()) expect_true(is.list(expect_invisible(plot(object, main = "Title"))))
  for (data in list(cars$dist, cars, trees)) {
    depth <- halfspace_depth(colMeans(as.matrix(data)), data)
    expect_equal(sum(plot(depth, data)$inside), counts(depth))
  }
  depth <- halfspace_depth(cars)
  expect_equal(
    plot(depth, cars$speed, type = "h"), data.frame(x = as.numeric(depth), y = cars$speed)
  )
  expect_length(barplot(depth), 50)
  expect_s3_class(bag_plot(cars, col = "red"), "tukeyfy_bag")
  expect_tukeyfy_error(plot(regression_depth(dist ~ speed, cars), cars), "argument")
})

test_that("every plot has a ggplot2 twin", {
  skip_if_not_installed("ggplot2", "3.4.0")
  for (object in drawable()) expect_gt(nrow(ggplot2::layer_data(ggplot2::autoplot(object))), 0)
})
