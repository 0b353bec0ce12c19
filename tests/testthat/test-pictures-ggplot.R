skip_if_not_installed("ggplot2", "3.4.0")

flowers <- ggplot2::ggplot(iris, ggplot2::aes(Sepal.Length, Sepal.Width))
vertices <- function(frame) unname(as.matrix(frame[c("x", "y")]))

test_that("the layers follow groups and facets", {
  bag <- bag_plot(iris[101:150, 1:2], plot = FALSE)
  contours <- depth_contours(iris[101:150, 1:2], c(0.1, 0.3), plot = FALSE)
  for (by in list(ggplot2::aes(colour = Species), ggplot2::facet_wrap(~Species))) {
    third <- function(layer) {
      subset(ggplot2::layer_data(flowers + layer + by), group == 3 | PANEL == 3)
    }
    parts <- third(geom_bag())
    expect_equal(vertices(parts[parts$part == "bag", ]), unname(bag$bag))
    expect_equal(vertices(parts[parts$part == "outlier", ]), unname(bag$data[bag$outlier, ]))
    expect_equal(vertices(third(geom_depth_contour(depths = c(0.1, 0.3)))), vertices(contours))
  }
})

test_that("the layers work on transformed scales", {
  parts <- ggplot2::layer_data(flowers + geom_bag(factor = 2) + ggplot2::scale_x_log10())
  bag <- bag_plot(log10(iris[[1]]), iris[[2]], factor = 2, plot = FALSE)
  expect_equal(vertices(parts[parts$part == "loop", ]), unname(bag$loop))
})

test_that("the layers draw tiny, flat and empty groups in silence", {
  withr::local_pdf(NULL)
  data <- rbind(
    data.frame(x = 1, y = 1, g = "point"), data.frame(x = 1:6, y = 1:6, g = "line"),
    data.frame(x = cars$speed, y = cars$dist, g = "cloud"), data.frame(x = NA, y = 1, g = "none")
  )
  layers <- list(
    geom_bag(na.rm = TRUE), geom_depth_contour(na.rm = TRUE),
    geom_depth_contour(depths = 0.9, na.rm = TRUE),
    geom_depth_contour(phi = phi_huber(), grid = 4, na.rm = TRUE)
  )
  for (layer in layers) {
    expect_silent(print(ggplot2::ggplot(data, ggplot2::aes(x, y, fill = g)) + layer))
  }
})

test_that("the layers check their arguments when they are made", {
  expect_tukeyfy_error(geom_bag(factor = 0), "argument", "`factor`")
  expect_tukeyfy_error(geom_depth_contour(depths = -1), "argument", "`depths`")
  expect_tukeyfy_error(geom_depth_contour(phi = "huber"), "argument", "`phi`")
})

test_that("facets of a DD-plot hold each point once", {
  plot <- ggplot2::autoplot(dd_plot(cars[1:20, ], cars[21:50, ], plot = FALSE)) +
    ggplot2::facet_wrap(~sample)
  points <- which(vapply(plot$layers, function(layer) inherits(layer$geom, "GeomPoint"), NA))
  panels <- unlist(lapply(points, function(k) ggplot2::layer_data(plot, k)$PANEL))
  expect_equal(as.vector(table(panels)), c(20, 30))
})
