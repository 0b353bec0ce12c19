# Projection depth of a whole sample on one thread, against mrfDepth's random directions.
against_projdepth <- function(data) {
  force(data)
  ours <- seconds(depth <- projection_depth(data, control = one_thread()))
  peer <- seconds(theirs <- mrfDepth::projdepth(data)$depthZ)
  c(
    tukeyfy = ours, mrfDepth = peer, `% at or below` = 100 * mean(depth <= theirs + 1e-12),
    `outlyingness ratio` = mean((1 / depth - 1) / (1 / theirs - 1))
  )
}

rows <- list(`500 x 2` = against_projdepth(gaussian_matrix(500, 2)))
for (n in c(500, 10000)) {
  samples <- list(
    Gaussian = gaussian_matrix(n, 10), exponential = matrix(rexp(10 * n), n),
    `15% shifted` = gaussian_matrix(n, 10) + 8 * (seq_len(n) <= 0.15 * n)
  )
  rows[paste(n, "x 10,", names(samples))] <- lapply(samples, against_projdepth)
}
report("Projection depth, in seconds", rows)
