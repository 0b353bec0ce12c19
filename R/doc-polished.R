#' Polished depth
#'
#' Every depth in the package is
#' \deqn{\min_V \frac{1}{n} \sum_i \prod_{s=1}^r \varphi(\langle V_s, T_i \rangle).}
#' A model supplies the influences \eqn{T_i}, a [space] holds the directions \eqn{V_s}, and [phi]
#' scores them. The indicator with one direction gives Tukey's depth.
#'
#' @section The invariant form:
#' Any other `phi` sees the size of the influences, and so their units. `standardize = TRUE` removes
#' that by asking for \eqn{V^T C V = I} with \eqn{C = T^T T / n}: projected influences then have a
#' root mean square of 1, and the depth is affine invariant. `FALSE` asks for \eqn{V^T V = I}. A
#' function supplies another \eqn{C}, such as a robust one, which matters because the default grows
#' with outliers. Directions are kept within the span of the influences.
#'
#' [depth_direction()] always has unit length. To recompute a standardised depth, divide the
#' projections by \eqn{\sqrt{V^T C V}}. In a sparse, affine or custom space that is also the
#' definition.
#'
#' @section Subspaces and cones:
#' With `r` above 1, an observation counts if it is on the positive side of `r` orthonormal
#' directions. A square matrix as `r` replaces that orthant by the cone that its columns generate. A
#' row of [depth_direction()] then holds the directions one after another.
#'
#' @section Accuracy:
#' Jumps and kinks are reached by annealing a smooth version, and the value reported is that of the
#' true `phi`. It is an upper bound. A redescending `phi` has many local minima, so in high
#' dimensions it gains the most from a larger `effort`.
#' @examples
#' centre <- colMeans(trees)
#' halfspace_depth(centre, trees, phi = phi_huber())
#' halfspace_depth(centre, trees, phi = phi_huber(), standardize = FALSE)
#' halfspace_depth(centre, trees, r = 2)
#' halfspace_depth(centre, trees, r = cbind(c(1, 0), c(-1, 1)))
#' @name polished_depth
NULL
