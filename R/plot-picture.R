# Each plot is described once, as a picture, and drawn with base graphics or with ggplot2.

# These stay apart under the common kinds of colour blindness.
colours <- c(
  point = "grey35", guide = "grey80", line = "#0072B2", accent = "#D55E00",
  fill = "#8FC1E3", pale = "#DCEBF6"
)

group_colours <- function(count) {
  safe <- c(colours[["line"]], colours[["accent"]], "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
  if (count <= length(safe)) safe[seq_len(count)] else grDevices::hcl.colors(count, "Dark 3")
}

# `data` is what the plot returns. The axes hold `extent`, a matrix of two columns, if it is given,
# and otherwise all the layers. `legend` is a vector of colours, named by what they mean.
# `complete` says which rows of the user's data were kept, if some were not.
new_picture <- function(layers, title, labels, data, extent = NULL, legend = NULL,
                        complete = NULL) {
  layers <- Filter(function(layer) NROW(layer$xy) > 0L, layers)
  if (is.null(extent)) extent <- do.call(rbind, lapply(layers, `[[`, "xy"))
  list(
    layers = layers, title = title, labels = labels, data = data, legend = legend,
    extent = extent, complete = complete,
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

# The observations `xy[chosen, ]`, which remember their rows so that a style can follow them.
row_layer <- function(xy, chosen = TRUE, ...) {
  rows <- seq_len(nrow(xy))[chosen]
  c(point_layer(xy[rows, , drop = FALSE], ...), list(rows = rows))
}

text_layer <- function(xy, text, colour = colours["point"]) {
  c(new_layer("text", xy, colour, size = 0.75), list(text = text))
}

# `fields` is a data frame, with one row or one for each point, that ggplot2 may facet by.
with_fields <- function(layer, fields) {
  layer$fields <- as.data.frame(fields)
  layer
}

# The layer belongs to the legend's entry number `group`.
in_group <- function(layer, group) c(layer, list(group = group))

translucent <- function(colour, alpha) {
  ifelse(is.na(colour), NA, grDevices::adjustcolor(colour, alpha))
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
