# Functional halfspace depth on one thread. mrfDepth has one curve a column.

# With several coordinates, mfd() of mrfDepth 1.0.17 stops with an error. Its hdepth() stands in.
peer_depth <- function(columns) {
  if (dim(columns)[3] == 1) {
    return(mrfDepth::mfd(columns)$MFDdepthZ)
  }
  weights <- c(0.5, rep(1, nrow(columns) - 2), 0.5)
  apply(columns, 1, function(points) mrfDepth::hdepth(points)$depthZ) %*% weights / sum(weights)
}

against_mfd <- function(name) {
  columns <- get(data(list = name, package = "mrfDepth", envir = environment()))
  curves <- aperm(columns, c(2, 1, 3))
  ours <- seconds(depth <- functional_depth(curves, control = one_thread()))
  peer <- seconds(theirs <- peer_depth(columns))
  c(
    setNames(dim(curves), c("curves", "times", "coordinates")),
    tukeyfy = ours, mrfDepth = peer, `largest difference` = max(abs(depth - theirs))
  )
}

sets <- setNames(nm = c("octane", "wine", "characterA", "tablets"))
report("Functional depth, in seconds", lapply(sets, against_mfd))
