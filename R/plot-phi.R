#' @export
picture.tukeyfy_phi <- function(x, xlim = c(-3, 3) * x$unit, ...) {
  check_dots_empty(...)
  if (!is.numeric(xlim) || length(xlim) != 2L || !all(is.finite(xlim))) {
    stop_argument("xlim", "two numbers", xlim)
  }
  t <- seq(xlim[1L], xlim[2L], length.out = 601L)
  curve <- data.frame(t = t, phi = as.function(x)(t))
  layers <- list(path_layer(cbind(xlim, 0), colours["guide"], 1), path_layer(curve))
  new_picture(layers, x$label, c("t", if (x$two_sided) "psi" else "phi"), curve)
}

#' @rdname phi
#' @export
plot.tukeyfy_phi <- function(x, xlim = c(-3, 3) * x$unit, ...) draw_picture(picture(x, xlim), ...)
