#' Conventions and limits
#'
#' What holds for every function of the package.
#'
#' @section Depth:
#' * A depth is a proportion. Halfspaces are closed, so observations equal to the query, and zero
#'   residuals, count: a vertex of the hull has depth `1 / n`. `phi_indicator("half")` counts them
#'   one half.
#' * Influences are data minus fit.
#' * A depth that is not marked exact is an upper bound, attained by [depth_direction()].
#' * A value depends only on its query, the data and [depth_control()]: not on other queries,
#'   threads or workers. A search may end differently on another kind of processor.
#'
#' @section Rounding:
#' Numbers count as equal when they differ by no more than the rounding error of the terms involved,
#' a few units in their last place. So no change of units changes a depth, decimals such as 0.1 tie
#' as they should, and a line through two points has two zero residuals. Data within rounding of a
#' flat are treated as lying in it. A query that carries a larger error, as the later values of
#' `seq(-4, 4, 0.05)` do, is taken as it stands: round it if it is meant to tie.
#'
#' @section Input:
#' * Data may be a matrix, data frame, tibble, data table, time series or table, with double,
#'   integer or logical values. A vector is one column. A factor, text or list column is an error.
#'   Formulas expand factors as [lm()] does.
#' * A plain vector is one query, or many in one dimension. Row names carry through.
#' * Where both sides are fully named, columns and coefficients are matched by name, and names that
#'   do not match are an error. Otherwise they are matched by position.
#' * `NA`, `NaN` or `Inf` in the data is an error, unless `na.rm = TRUE` drops those rows. Formulas
#'   follow `na.action` first. A query with `NA` has depth `NA`, and one with `Inf` is an error.
#'
#' @section Limits:
#' Larger requests are refused at once.
#'
#' | What | At most |
#' |---|---|
#' | Size of a value | 1e302 |
#' | Parameters of a vector | 1,000,000 |
#' | Parameters of a matrix, or in a linear or affine space | 10,000 |
#' | The smaller of observations and parameters | 20,000 |
#' | Queries times parameters | 2^31 - 1 |
#' | `effort`, and `replicates` | 1,000,000 |
#' | `triples` | 10,000,000 |
#' | `grid` | 1,000 |
#'
#' Ctrl-C and [setTimeLimit()] stop a call within a second. The exception is a factorisation by
#' LAPACK, which polished depths and estimates need: above a thousand parameters one takes seconds.
#'
#' @section Conditions:
#' Errors have the class `tukeyfy_error`, and `tukeyfy_error_` followed by one of `argument`,
#' `type`, `shape`, `names`, `value`, `formula`, `mean`, `combination`, `space`, `region`,
#' `callback`, `hopeless`, `uninformative`, `limit`, `memory`, `worker`, `package` or `version`.
#' Warnings have the class `tukeyfy_warning`, and `tukeyfy_warning_` followed by `time_limit`,
#' `iterations` or `constant`.
#'
#' @section Stored objects:
#' Results and fits carry a format version, now 1. What [saveRDS()] stores opens in every later
#' release.
#'
#' @section Options:
#' `tukeyfy.threads` and `tukeyfy.progress` set defaults of [depth_control()].
#' @examples
#' identical(halfspace_depth(cars)[[7]], halfspace_depth(cars * 1e-9)[[7]])
#' tryCatch(halfspace_depth(iris), tukeyfy_error_type = conditionMessage)
#' @name tukeyfy_conventions
NULL

#' Exact depth and proven bounds
#'
#' The indicator's depth can be proven for every model, in any linear space. Ties, duplicates and
#' data in a flat need no special care.
#'
#' @section Methods:
#' The dimension here is the rank of the influences.
#' * One dimension: bisection, after one sort.
#' * Two: an angular sweep, in about linear time a query.
#' * More: branch and bound over cones of directions, which prunes with the search's value.
#' * A count of only a few, in any dimension: branching on the points of hulls that hold the query.
#'
#' `method = "auto"` is exact in one and two dimensions, and up to the number of non-zero influences
#' in the first row below. The second row is the largest Gaussian sample for which a central query
#' takes under a second with `method = "exact"`, on one core of a 2.1 GHz AMD EPYC. Shallow queries
#' are quicker, and from 7 dimensions on a sample this small has no others.
#'
#' | Dimension | 3 | 4 | 5 | 6 | 7 | 8 |
#' |---|---|---|---|---|---|---|
#' | Exact by default | 5,000 | 400 | 70 | 30 | 25 | 25 |
#' | Exact within a second | 120,000 | 4,800 | 480 | 62 | 39 | 49 |
#'
#' Data on which nearly all directions are equally good take far longer. `"auto"` then returns to
#' the search, after a million branches. Points that are exactly opposite, seen from the query,
#' cancel first and cost nothing.
#'
#' A request that is expected to take over an hour a query is an error. With `time_limit`, the
#' result is the interval proven in that time, with a warning.
#'
#' @section Bounds:
#' [depth_details()] gives `lower <= true count <= count`. The search tests whether a hyperplane
#' separates the query from the data, which settles outside points and vertices of the hull. Above
#' 64 dimensions it does so only for a shallow query. `bounds = "more"` also finds disjoint subsets
#' of the data whose hulls hold the query: each adds one to `lower`.
#' @examples
#' depth_details(halfspace_depth(colMeans(iris[1:4]), iris[1:4]))
#'
#' control <- depth_control("search", bounds = "more")
#' depth_details(halfspace_depth(colMeans(quakes), quakes, control = control))
#' @name exact_depth
NULL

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

#' The algorithms as published
#'
#' `depth_control("sap")` and `depth_control("mm")` run the algorithms of She, Tang and Liu, with
#' their constants as defaults. They are here to study and to compare with: the default search
#' descends from them, and is both lower and much faster.
#'
#' * `"mm"` is the majorisation-minimisation iteration, with a line search or with the universal
#'   step of Theorem 3.1. It never increases the objective.
#' * `"sap"` is Algorithm 1, the accelerated projection. If no \eqn{\rho} tried gives
#'   \eqn{R_t \ge 0}, it takes the one with the largest \eqn{R_t / (\theta_t^2 \rho_t)}. That is
#'   common, since \eqn{\rho} restarts at `rho_min` and seldom reaches the Lipschitz constant.
#'
#' Both start from random influences, negated, and from the first axis of spherical PCA. For the
#' indicator they run once for each slope \eqn{\zeta} of a sigmoid from 0 to 1, on the influences as
#' they are, so their result depends on the units of the data. Other jumps and kinks are blurred
#' over a width of \eqn{1 / \zeta}, and a smooth `phi` gets a single run.
#' @inherit halfspace_depth references
#' @seealso [depth_trace()], [paper_results]
#' @examples
#' states <- scale(state.x77)
#' for (method in c("mm", "sap", "search")) {
#'   print(depth_details(halfspace_depth(rep(0.1, 8), states, control = depth_control(method))))
#' }
#' @name paper_algorithms
NULL
