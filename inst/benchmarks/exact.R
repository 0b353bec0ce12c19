# Exact depth on one thread, against the faster peer. mrfDepth is exact in at most 3 dimensions.
against_peers <- function(queries, data) {
  force(data)
  control <- one_thread("exact")
  ours <- seconds(depth <- halfspace_depth(queries, data, control = control))
  ddalpha <- seconds(theirs <- ddalpha::depth.halfspace(queries, data, exact = TRUE))
  mrf <- if (ncol(data) <= 3) seconds(mrfDepth::hdepth(data, queries)) else NA
  c(
    tukeyfy = ours, ddalpha = ddalpha, mrfDepth = mrf,
    ratio = min(ddalpha, mrf, na.rm = TRUE) / ours,
    disagreements = sum(abs(depth - theirs) > 1e-9)
  )
}

whole_sample <- function(data) against_peers(data, data)
central_query <- function(data) against_peers(rep(0.1, ncol(data)), data)

report("Exact depth, in seconds", list(
  `all 5,000 points, d = 2` = whole_sample(gaussian_matrix(5000, 2)),
  `all 300 points, d = 3` = whole_sample(gaussian_matrix(300, 3)),
  `one query, n = 150, d = 4` = central_query(gaussian_matrix(150, 4)),
  `one query, n = 60, d = 5` = central_query(gaussian_matrix(60, 5)),
  `all of iris` = whole_sample(as.matrix(iris[1:4]))
))

at_scale <- function(call, n, d, threads) {
  data <- gaussian_matrix(n, d)
  times <- system.time(call(data, control = depth_control(threads = threads, progress = FALSE)))
  c(processor = sum(times[1:2]), elapsed = times[["elapsed"]])
}
new_points <- function(data, ...) halfspace_depth(data + 0.01, data, ...)
bag <- function(...) bag_plot(..., plot = FALSE)

report("Exact depth of large samples", list(
  `ranking 100,000 x 2, one thread` = at_scale(halfspace_depth, 1e5, 2, 1),
  `as many new points, one thread` = at_scale(new_points, 1e5, 2, 1),
  `ranking 5,000 x 3, one thread` = at_scale(halfspace_depth, 5000, 3, 1),
  `bagplot of 100,000, two threads` = at_scale(bag, 1e5, 2, 2),
  `bagplot of 1,000,000, two threads` = at_scale(bag, 1e6, 2, 2)
))
