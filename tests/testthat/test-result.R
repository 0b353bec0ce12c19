depth <- halfspace_depth(rbind(a = c(15, 40), b = c(10, 25), c = c(40, 0)), cars)
values <- c(a = depth[[1]], b = depth[[2]], c = depth[[3]])

test_that("subsetting carries the details along", {
  expect_equal(depth_details(depth[c("c", "a")]), depth_details(depth)[c("c", "a"), ])
  expect_equal(depth_direction(sort(depth)), depth_direction(depth)[order(values), ])
  expect_equal(counts(rev(depth)[-1]), counts(depth)[2:1])
  expect_equal(counts(depth[c(1, 9)]), c(counts(depth)[1], NA))
})

test_that("changing the values leaves plain numbers", {
  expect_identical(depth * 2, values * 2)
  expect_identical(1 - depth, 1 - values)
  expect_identical(-depth, -values)
  expect_identical(depth > 0.1, values > 0.1)
  expect_identical(round(depth, 1), round(values, 1))
  expect_identical(c(depth, depth), c(values, values))
  expect_identical(diff(depth), diff(values))
  expect_identical(replace(depth, 2, 1), replace(values, 2, 1))
  expect_identical(order(depth), order(values))
  expect_identical(data.frame(depth), data.frame(depth = values))
  expect_equal(
    c(median(depth), mean(depth), quantile(depth, 0.5)[[1]]),
    c(median(values), mean(values), median(values))
  )
})

test_that("details never outlive their values", {
  changes <- list(
    pmax(depth, 0.3), depth + 0, ifelse(depth > 0, depth, 1), rep(depth, 2), plogis(depth)
  )
  for (changed in changes) {
    expect_tukeyfy_error(depth_details(changed), "argument", "`depth`")
    expect_false(any(grepl("Halfspace", capture.output(print(changed)))))
  }
})

test_that("a depth works in tibbles, dplyr and ggplot2", {
  for (package in c("dplyr", "ggplot2")) skip_if_not_installed(package)
  table <- dplyr::mutate(dplyr::as_tibble(cars), depth = halfspace_depth(cars))
  deep <- dplyr::arrange(dplyr::filter(table, depth > 0.2), dplyr::desc(depth))
  expect_equal(as.numeric(deep$depth), sort(as.numeric(table$depth[table$depth > 0.2]), TRUE))
  expect_equal(nrow(dplyr::bind_rows(table, data.frame(depth = 1), table)), 101)
  expect_equal(as.numeric(dplyr::if_else(depth > 0, depth, -1)), c(values[[1]], values[[2]], -1))
  expect_equal(as.numeric(dplyr::coalesce(depth, 0)), unname(values))
  expect_output(print(table), "0.02")
  plot <- ggplot2::ggplot(table, ggplot2::aes(speed, depth, colour = depth)) +
    ggplot2::geom_point()
  expect_silent(
    expect_equal(ggplot2::layer_data(plot)$y, as.numeric(table$depth), ignore_attr = TRUE)
  )
})

test_that("print and summary say what is proven", {
  expect_snapshot({
    depth
    summary(depth)
    halfspace_depth(c(15, 40), cars, phi = phi_huber())
    deepest_regression(dist ~ speed, cars)
  })
})
