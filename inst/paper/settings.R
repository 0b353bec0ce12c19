# The experiments of She, Tang and Liu (2021), and the methods that are run on them.

# A setting is list(table, setting, n, dimension, draw). draw() makes list(data, query), and for a
# regression also y.
paper_settings <- function() {
  setting <- function(table, label, n, dimension, draw) {
    list(table = table, setting = label, n = n, dimension = dimension, draw = draw)
  }
  normal <- function(table, label, n, m) {
    setting(
      table, label, n, m, function() list(data = matrix(rnorm(n * m), n), query = rep(0.1, m))
    )
  }
  uniform <- function(label, target) {
    setting(
      "Table 3", label, 500, 50,
      function() list(data = matrix(runif(25000, -3, 3), 500), query = target())
    )
  }
  regression <- function(p, table, noise) {
    setting(table, paste("p =", p), 1000, p, function() {
      x <- matrix(rnorm(1000 * p), 1000)
      list(data = x, y = 1 + rowSums(x) + noise(1000), query = double(p + 1))
    })
  }
  sizes <- c(10, 20, 30, 40)
  c(
    lapply(sizes, function(m) normal("Table 1", paste("m =", m), 100, m)),
    lapply(sizes, function(m) normal("Table 2", paste("m =", m), 1000, m)),
    list(
      uniform("zero", function() double(50)),
      uniform("normal", function() rnorm(50, 0, 0.1)),
      uniform("uniform", function() runif(50, -0.5, 0.5))
    ),
    lapply(sizes, regression, "Table 4", rnorm),
    lapply(sizes, regression, "Table 5", rcauchy),
    lapply(c(100, 300, 1000, 3000, 10000), function(n) {
      normal("Time against n", paste("n =", n), n, 20)
    })
  )
}

with_tukeyfy <- function(method) {
  control <- tukeyfy::depth_control(method, threads = 1)
  function(case) {
    # The published line search at times runs out of iterations. Its direction is valid all the
    # same.
    suppressWarnings(classes = "tukeyfy_warning_iterations", as.numeric(if (is.null(case$y)) {
      tukeyfy::halfspace_depth(case$query, case$data, control = control)
    } else {
      tukeyfy::regression_depth(case$query, case$data, case$y, control = control)
    }))
  }
}

with_mrfdepth <- function(directions) {
  function(case) {
    count <- directions * ncol(case$data)
    if (is.null(case$y)) {
      mrfDepth::hdepth(case$data, rbind(case$query), list(ndir = count))$depthZ
    } else {
      mrfDepth::rdepth(cbind(case$data, case$y), rbind(case$query), ndir = count)$depthZ
    }
  }
}

with_ddalpha <- function(case) {
  ddalpha::depth.halfspace(case$query, case$data, num.directions = 20000, seed = 1)
}

# ddalpha has no regression depth. At 50,000p directions mrfDepth takes 4 to 10 minutes a draw for
# p = 30 and 40, which are left out.
paper_methods <- function(setting) {
  methods <- list(
    tukeyfy = with_tukeyfy("auto"), SAP = with_tukeyfy("sap"), mrfDepth = with_mrfdepth(250)
  )
  if (setting$table %in% c("Table 4", "Table 5")) {
    c(methods, if (setting$dimension <= 20) list(`mrfDepth 50000p` = with_mrfdepth(50000)))
  } else {
    c(methods, ddalpha = with_ddalpha)
  }
}

# One row of means. Draw k is the same data for every method. Times are CPU seconds.
measure <- function(setting, method, draws) {
  compute <- paper_methods(setting)[[method]]
  cases <- lapply(seq_len(draws), function(k) {
    set.seed(k)
    setting$draw()
  })
  time <- system.time(depths <- vapply(cases, compute, double(1)))
  data.frame(
    setting[c("table", "setting", "n", "dimension")],
    method = method, draws = draws, depth = mean(depths), depth_sd = sd(depths),
    seconds = sum(time[c("user.self", "sys.self")]) / draws
  )
}

# Where some methods were measured together: one row a method.
run_record <- function(methods, hardware, versions) {
  versions <- toString(paste(names(versions), versions))
  data.frame(method = methods, run = 1L, hardware, versions)
}

# Results without the attribute `runs` come from a single one.
runs_of <- function(results) {
  if (!is.null(attr(results, "runs"))) {
    return(attr(results, "runs"))
  }
  run_record(unique(results$method), attr(results, "hardware"), attr(results, "versions"))
}
