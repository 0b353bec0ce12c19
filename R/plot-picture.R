# Each plot is described once, as a picture, and drawn with base graphics or with ggplot2.

# These stay apart under the common kinds of colour blindness.
colours <- c(
  point = "grey35", guide = "grey80", line = "#0072B2", accent = "#D55E00",
  fill = "#8FC1E3", pale = "#DCEBF6"
)

# `data` is what the plot returns. The axes hold `extent`, a matrix of two columns, if it is given,
# and otherwise all the layers. `legend` is a vector of colours, named by what they mean.
new_picture <- function(layers, title, labels, data, extent = NULL, legend = NULL) {
  layers <- Filter(function(layer) NROW(layer$xy) > 0L, layers)
  if (is.null(extent)) extent <- do.call(rbind, lapply(layers, `[[`, "xy"))
  list(
    layers = layers, title = title, labels = labels, data = data, legend = legend,
    xlim = range(extent[, 1L], finite = TRUE), ylim = range(extent[, 2L], finite = TRUE)
  )
}

new_layer <- function(kind, xy, colour, fill = NA, size = 1) {
  xy <- matrix(as.double(as.matrix(xy)), ncol = 2L)
  list(kind = kind, xy = xy, colour = unname(colour), fill = unname(fill), size = size)
}

# Many points are drawn small and faint.
point_layer <- function(xy, colour = colours["point"], size = NULL) {
  if (is.null(size)) {
    crowded <- NROW(xy) > 1000L
    size <- if (crowded) 0.35 else 0.7
    colour <- grDevices::adjustcolor(colour, if (crowded) 0.45 else 0.8)
  }
  new_layer("points", xy, colour, size = size)
}

path_layer <- function(xy, colour = colours["line"], size = 2) {
  new_layer("path", xy, colour, size = size)
}

# A polygon may have shrunk to a segment or a point.
polygon_layer <- function(xy, fill, colour = colours["line"]) {
  if (NROW(xy) > 2L) {
    new_layer("polygon", xy, colour, fill)
  } else if (NROW(xy) == 2L) {
    path_layer(xy, colour, 3)
  } else {
    point_layer(xy, colour, 1.4)
  }
}

axis_labels <- function(data) {
  if (fully_named(colnames(data))) colnames(data) else paste("Column", seq_len(ncol(data)))
}

# The method for each class that can be drawn is in the file of that class.
picture <- function(x, ...) UseMethod("picture")

graphical_parameters <- c(
  "main", "sub", "xlab", "ylab", "xlim", "ylim", "asp", "log", "axes", "ann", "frame.plot", "las",
  "bty", "xaxt", "yaxt", "xaxs", "yaxs", "mgp", "tcl", "family", "col", "pch", "cex",
  outer(c("cex", "col", "font"), c("axis", "lab", "main", "sub"), paste, sep = ".")
)

check_graphical_parameters <- function(...) {
  settings <- list(...)
  known <- seq_along(settings) %in% which(names(settings) %in% graphical_parameters)
  do.call(check_dots_empty, settings[!known])
  settings
}

# `col`, `pch` and `cex` apply to the first layer of points.
draw_picture <- function(picture, ...) {
  settings <- check_graphical_parameters(...)
  frame <- list(
    type = "n", main = picture$title, xlab = picture$labels[1L], ylab = picture$labels[2L], las = 1L
  )
  do.call(
    graphics::plot.default, c(list(picture$xlim, picture$ylim), utils::modifyList(frame, settings))
  )
  style <- settings[names(settings) %in% c("col", "pch", "cex")]
  for (layer in picture$layers) {
    if (layer$kind == "polygon") {
      graphics::polygon(layer$xy, col = layer$fill, border = layer$colour)
    }
    if (layer$kind == "path") graphics::lines(layer$xy, col = layer$colour, lwd = layer$size)
    if (layer$kind == "points") {
      defaults <- list(layer$xy, pch = 16L, col = layer$colour, cex = layer$size)
      do.call(graphics::points, utils::modifyList(defaults, style))
      style <- list()
    }
  }
  if (!is.null(picture$legend)) {
    graphics::legend(
      "topleft", names(picture$legend),
      fill = picture$legend, border = NA, bty = "n", cex = 0.8
    )
  }
  graphics::box()
  invisible(picture$data)
}

# The end of a function that computes something and, unless told not to, draws it.
draw_if_asked <- function(result, plot, ...) {
  if (!plot) {
    return(result)
  }
  draw_picture(picture(result), ...)
  invisible(result)
}
