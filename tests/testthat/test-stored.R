# Written by tools/store-fixtures.R. A fixture is never rewritten: a new format adds another.
stored <- readRDS(test_path("fixtures", "format-1.rds"))

test_that("objects of format 1 still print and plot", {
  withr::local_pdf(NULL)
  expect_named(stored, names(storable_objects()))
  for (object in stored) expect_output(print(object))
  plotted <- c(
    "depth", "trace", "median", "regression", "glm", "covariance", "composite", "contours", "bag",
    "dd", "phi"
  )
  for (object in stored[plotted]) expect_true(is.list(plot(object)))
})

test_that("objects of format 1 still answer their methods", {
  data <- cars[seq(1, 50, by = 2), ]
  expect_equal(counts(stored$depth[1:5]), counts(halfspace_depth(data))[1:5])
  expect_equal(dim(depth_direction(stored$depth)), c(25, 2))
  for (fit in stored[c("regression", "glm", "composite")]) {
    expect_equal(predict(fit, data.frame(speed = 10))[[1]], sum(coef(fit) * c(1, 10)))
  }
  for (fit in Filter(function(object) inherits(object, "tukeyfy_fit"), stored)) {
    expect_identical(fit$version, 1L)
    expect_true(all(is.finite(confint(fit, replicates = 3))))
  }
  expect_equal(
    halfspace_depth(
      c(15, 40), data,
      phi = stored$phi, space = stored$space, control = stored$control
    ),
    halfspace_depth(
      c(15, 40), data,
      phi = phi_huber(2), space = space_sparse(1), control = quickly()
    )
  )
  expect_lte(max(coef(composite_depth(data, within = stored$region, control = quickly()))), 20)
})

test_that("today's objects open in a new process", {
  skip_if_slow()
  objects <- storable_objects()
  withr::local_envvar(STORED = withr::local_tempfile())
  saveRDS(objects, Sys.getenv("STORED"))
  printed <- run_in_new_process(function() {
    for (object in readRDS(Sys.getenv("STORED"))) print(object)
  })
  expected <- capture.output(for (object in objects) print(object))
  expect_equal(printed, expected)
})

test_that("an object from a newer format is refused, not misread", {
  fit <- stored$regression
  fit$version <- 99L
  expect_tukeyfy_error(print(fit), "version", "newer")
  depth <- stored$depth
  attr(depth, "details")$version <- 99L
  expect_tukeyfy_error(depth_details(depth), "version")
})
