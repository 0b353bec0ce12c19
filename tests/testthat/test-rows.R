air <- airquality[c("Ozone", "Temp")]
kept <- as.character(which(!is.na(air$Ozone)))

test_that("rows keep their numbers after na.rm", {
  for (data in list(air, unname(as.matrix(air)))) {
    flags <- depth_outliers(data, method = "bag", na.rm = TRUE)
    expect_identical(rownames(flags), kept)
    expect_identical(rownames(flags)[flags$outlier], c("30", "62", "117"))
    bag <- bag_plot(data, na.rm = TRUE, plot = FALSE)
    expect_named(which(bag$outlier), c("30", "62", "117"))
    expect_named(bag$depth, kept)
    expect_identical(rownames(residuals(tukey_median(data, na.rm = TRUE))), kept)
  }
  depths <- dd_plot(air, air, na.rm = TRUE, plot = FALSE)
  expect_identical(rownames(depths), as.character(which(!is.na(rep(air$Ozone, 2)))))
})

test_that("na.exclude pads the rows that na.rm drops as well", {
  for (missing in list(integer(), c(1L, 10L))) {
    holed <- transform(cars, dist = replace(dist, missing, NA), speed = replace(speed, 3, Inf))
    fit <- deepest_regression(dist ~ speed, holed, na.action = "na.exclude", na.rm = TRUE)
    expected <- holed$dist - coef(fit)[[1]] - coef(fit)[[2]] * holed$speed
    expect_equal(residuals(fit), stats::setNames(replace(expected, 3, NA), 1:50))
    expect_identical(unname(which(is.na(predict(fit)))), sort(c(3L, missing)))
  }
})

test_that("messages name a row as the input does", {
  holed <- transform(cars, dist = replace(dist, 1:3, NA))
  expect_tukeyfy_error(regression_depth(dist ~ I(1 / (speed - 25)), holed), "value", "row 50,")
  expect_tukeyfy_error(glm_depth(I(119 - dist) ~ speed, holed, poisson), "value", "row 49,")
  expect_tukeyfy_error(
    glm_depth(c(0, 0), holed$speed, 119 - holed$dist, poisson, na.rm = TRUE), "value", "row 49,"
  )
})

test_that("a file that was read wrongly gets the right advice", {
  files <- list(
    'semicolons.*sep = ";"' = c("a;b", "1;2", "3;5", "4;4"),
    "semicolons" = c("a;b", "1;2,5", "3;5,1", "4;4,2"),
    "semicolons" = c("a;b", "1,5;2", "3,1;5", "4,2;4"),
    "tabs" = c("a\tb", "1\t2", "3\t5", "4\t4"),
    "spaces" = c("a b", "1 2", "3 5", "4 4"),
    "row 1 .*header.*skip" = c("Trees,", "a,b", "1,2", "3,5", "4,4"),
    "row 2 .*header.*skip" = c("Trees", "Felled in 1970", "a,b", "1,2", "3,5", "4,4"),
    "`X` of `.*` is empty" = c("a,b,", "1,2,", "3,5,", "4,4,")
  )
  for (k in seq_along(files)) {
    data <- utils::read.csv(text = files[[k]])
    for (na.rm in c(FALSE, TRUE)) {
      expect_error(halfspace_depth(data, na.rm = na.rm), names(files)[k], class = "tukeyfy_error")
      expect_error(
        regression_depth(b ~ ., data, na.rm = na.rm), names(files)[k],
        class = "tukeyfy_error"
      )
    }
  }
  expect_tukeyfy_error(halfspace_depth(cbind(c(1, NA), c(NA, 1))), "value", "column 2.$")
})
