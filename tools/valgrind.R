# Run under valgrind: every entry on both kernel paths, the exact methods, and calls that end in an
# error or a time limit, which must leak nothing.
source("tools/entries.R")
for (call in entry_calls) eval(call)

set.seed(1)
for (avx2 in c(TRUE, FALSE)) {
  for (size in list(c(300, 2), c(61, 3), c(23, 6), c(133, 13), c(7, 20))) {
    data <- matrix(round(rnorm(prod(size)), 1), size[1])
    control <- depth_control(effort = 0.1, bounds = "more", threads = 1, avx2 = avx2)
    halfspace_depth(data[1:2, ] / 3, data, control = control)
    halfspace_depth(data[1, ] / 3, data, phi = phi_slab(), control = control)
  }
}

try(halfspace_depth(centre, rock_data, phi = phi_custom(function(t) stop("planned"), cos)))
try(composite_depth(rock_data, within = region_custom(function(point) point[-1])))
try({
  setTimeLimit(elapsed = 2, transient = TRUE)
  halfspace_depth(centre, rock_data, control = depth_control("search", effort = 1e6))
})
