# Uniform numbers on [0, 1) that leave .Random.seed alone. Give each replicate its own `stream`,
# so that it draws the same numbers on whichever worker it runs.
private_uniform <- function(count, control, stream = 0L) {
  .Call(C_private_uniform, count, control$seed, stream)
}
