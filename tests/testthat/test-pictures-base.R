# The arguments of each call that `code` makes to a function of graphics.
drawn <- function(code, name = "points") {
  calls <- list()
  record <- function(arguments) calls[[length(calls) + 1L]] <<- arguments
  graphics <- asNamespace("graphics")
  arguments <- if (name == "points") quote(list(x = x, ...)) else quote(as.list(match.call())[-1L])
  tracer <- bquote(.(record)(.(arguments)))
  suppressMessages(trace(name, tracer, print = FALSE, where = graphics))
  on.exit(suppressMessages(untrace(name, where = graphics)))
  withr::with_pdf(NULL, code)
  calls
}

# One row for each point that was drawn in one of `colours`.
coloured <- function(code, colours) {
  calls <- Filter(function(call) is.matrix(call$x), drawn(code))
  points <- do.call(rbind, lapply(calls, function(call) {
    data.frame(x = call$x[, 1], y = call$x[, 2], col = as.character(call$col))
  }))
  points[points$col %in% colours, ]
}

states <- state.x77[, c("Income", "Illiteracy")]

test_that("a colour stays with its row, past outliers, dropped rows and groups", {
  shades <- rainbow(50)
  expect_rows <- function(code, rows = 1:50) {
    points <- coloured(code, shades)
    expect_setequal(points$col, shades[rows])
    expect_equal(points$x, unname(states[match(points$col, shades), 1]))
  }
  holed <- replace(states, c(3, 60), NA)
  frame <- data.frame(holed, region = replace(state.region, 7, NA))
  expect_rows(bag_plot(states, col = shades))
  expect_rows(bag_plot(holed, col = shades, na.rm = TRUE), -c(3, 10))
  expect_rows(plot(depth_contours(holed, na.rm = TRUE, plot = FALSE), col = shades), -c(3, 10))
  expect_rows(plot(halfspace_depth(c(4000, 1), states), states, col = shades))
  expect_rows(
    bag_plot(Illiteracy ~ Income | region, frame, col = shades, na.rm = TRUE), -c(3, 7, 10)
  )
})

test_that("a DD-plot's colours reach both samples and the legend", {
  two <- c("red", "green")
  depths <- dd_plot(cars[1:20, ], cars[21:50, ], plot = FALSE)
  expect_equal(coloured(plot(depths, col = two), two)$col, rep(two, c(20, 30)))
  expect_equal(drawn(plot(depths, col = two), "legend")[[1]]$col, two)
  expect_equal(drawn(plot(depths, col = rep(two, c(20, 30))), "legend")[[1]]$col, two)
  expect_length(drawn(plot(depths, col = rainbow(50)), "legend"), 0)
})

test_that("columns, vectors and formulas give the same pictures", {
  bag <- bag_plot(cars, plot = FALSE)
  expect_equal(with(cars, bag_plot(speed, dist, plot = FALSE)), bag)
  expect_equal(with(cars, bag_plot(x = speed, y = dist, plot = FALSE)), bag)
  expect_equal(bag_plot(dist ~ speed, cars, plot = FALSE), bag)
  expect_equal(bag_plot(dist ~ speed, data = cars, plot = FALSE), bag)
  contours <- depth_contours(cars, 0.2, plot = FALSE)
  expect_equal(with(cars, depth_contours(speed, dist, 0.2, plot = FALSE)), contours)
  expect_equal(with(cars, depth_contours(speed, dist, depths = 0.2, plot = FALSE)), contours)
  expect_equal(depth_contours(dist ~ speed, cars, 0.2, plot = FALSE), contours)
  expect_equal(depth_contours(dist ~ speed, data = cars, depths = 0.2, plot = FALSE), contours)
  expect_equal(depth_contours(dist ~ speed, data = cars, 0.2, plot = FALSE), contours)
})

test_that("each group gets the bag of its own rows", {
  bags <- bag_plot(Sepal.Width ~ Sepal.Length | Species, iris, plot = FALSE)
  alone <- bag_plot(iris[101:150, 1:2], plot = FALSE)
  expect_equal(bags$virginica, alone)
  points <- subset(as.data.frame(bags), group == "virginica" & part == "outlier")
  expect_equal(points$x, iris$Sepal.Length[101:150][alone$outlier])
  expect_output(print(bags), "virginica")
})

test_that("bad ways to give the variables are refused", {
  expect_tukeyfy_error(bag_plot(1:5, 1:4), "shape")
  expect_tukeyfy_error(bag_plot(cars, 3), "argument")
  expect_tukeyfy_error(bag_plot(cars, x = 1:50), "argument")
  expect_tukeyfy_error(bag_plot(mpg ~ wt + hp, mtcars), "shape")
  expect_tukeyfy_error(bag_plot(mpg ~ absent, mtcars), "argument")
  expect_tukeyfy_error(bag_plot(Wind ~ Temp | Ozone > 30, airquality), "value")
  expect_tukeyfy_error(bag_plot(cars, labels = letters), "argument", "`labels`")
  expect_tukeyfy_error(bag_plot(cars, add = NA), "argument", "`add`")
})

test_that("outliers are labelled, lines styled, and plots added to", {
  outliers <- which(bag_plot(states, plot = FALSE)$outlier)
  expect_equal(drawn(bag_plot(states, labels = TRUE), "text")[[1]]$labels, names(outliers))
  expect_equal(drawn(bag_plot(states, labels = state.abb), "text")[[1]]$labels, state.abb[outliers])
  expect_equal(sapply(drawn(bag_plot(states, lwd = 3), "polygon"), `[[`, "lwd"), c(3, 3))
  withr::local_pdf(NULL)
  plot(0:1, 0:1)
  limits <- par("usr")
  depth_contours(cars, add = TRUE)
  expect_equal(par("usr"), limits)
})

test_that("on log axes the loop that is drawn holds the inliers", {
  set.seed(1)
  data <- matrix(exp(rnorm(400, sd = 1.5)), 200)
  bag <- bag_plot(data, plot = FALSE)
  loop <- log(drawn(plot(bag, log = "xy"), "polygon")[[1]]$x)
  winding <- apply(log(data[!bag$outlier, ]), 1, function(point) {
    offsets <- complex(real = loop[, 1] - point[1], imaginary = loop[, 2] - point[2])
    if (min(Mod(offsets)) < 1e-9) 1 else sum(Arg(c(offsets[-1], offsets[1]) / offsets)) / (2 * pi)
  })
  expect_near(winding, 1, 1e-6)
})

test_that("a halfspace is drawn over data in the units of its depth", {
  skip_if_not_installed("units")
  withr::local_pdf(NULL)
  feet <- data.frame(speed = cars$speed, dist = units::set_units(cars$dist, "ft"))
  metres <- transform(feet, dist = units::set_units(dist, "m"))
  depth <- halfspace_depth(c(15, 60), feet)
  expect_equal(sum(plot(depth, feet)$inside), counts(depth))
  expect_equal(plot(depth, metres), plot(depth, feet))
})
