edited <- function(setting, field, value) {
  setting[field] <- list(value)
  setting
}

nonsense <- list(NULL, NA, NaN, -Inf, quote(stop("evaluated")), list(list()), emptyenv())

test_that("every field of a control is checked again on use", {
  for (field in names(depth_control())) {
    for (value in c(nonsense, "text", -0.02, list(1:2))) {
      expect_error(
        halfspace_depth(c(15, 40), cars, control = edited(depth_control(), field, value)),
        "`control`",
        class = "tukeyfy_error"
      )
    }
  }
  for (fun in data_functions(edited(quickly(), "effort", -0.02))) {
    expect_tukeyfy_error(fun(cars, as.matrix(cars)), "argument", "`effort`")
  }
})

test_that("a valid edit takes effect, and an absent setting takes its default", {
  expect_identical(check_control(edited(depth_control(), "seed", 7)), depth_control(seed = 7))
  old <- readRDS(test_path("fixtures", "format-1.rds"))$control
  expect_null(old$rho_start)
  expect_identical(check_control(old)$rho_start, "carried")
  expect_identical(check_control(old)$effort, old$effort)
})

test_that("the core rejects unsafe settings by itself", {
  unsafe <- list(effort = -1, threads = 0, zeta_growth = 1, rho_min = 0, line_searches = -1)
  for (field in names(unsafe)) {
    control <- edited(depth_control(), field, unsafe[[field]])
    expect_tukeyfy_error(phi_values(phi_tanh(), 1, control = control), "argument", field)
  }
})

test_that("every field of a phi, a space and a region is checked again on use", {
  settings <- list(
    phi = list(phi_indicator(), phi_huber(), phi_custom(pnorm, dnorm)),
    space = list(
      space_linear(c(1, 1)), space_bilinear(c(1, 1), 1), space_affine(c(1, 0), 0.5, zero = 2),
      space_sparse(1), space_custom(abs)
    ),
    within = list(region_linear(c(1, 1)), region_box(0, 20), region_custom(abs))
  )
  optional <- c("A", "B", "equalities", "zero", "lower", "upper")
  for (arg in names(settings)) {
    use <- if (arg == "within") composite_depth else halfspace_depth
    run <- function(setting) do.call(use, stats::setNames(list(cars, setting), c("", arg)))
    for (setting in settings[[arg]]) {
      for (field in names(setting)) {
        for (value in nonsense[if (field %in% optional) -c(1, 4) else TRUE]) {
          expect_error(run(edited(setting, field, value)), arg, class = "tukeyfy_error")
        }
      }
      expect_tukeyfy_error(run(edited(setting, "version", 99L)), "version", "newer")
      expect_tukeyfy_error(run(edited(setting, "kind", "unheard of")), "argument", "`kind`")
    }
  }
  expect_tukeyfy_error(check_space(edited(space_sparse(2), "nonzeros", 0)), "argument", "nonzeros")
  expect_tukeyfy_error(as.function(edited(phi_huber(), "unit", 0)), "argument", "unit")
  expect_tukeyfy_error(check_phi(edited(phi_huber(), "two_sided", FALSE)), "argument", "two_sided")
})
