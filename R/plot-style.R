# The graphical parameters that a user gives, and what they do to the layers of a picture.

point_parameters <- c("col", "pch", "cex", "bg")
line_parameters <- c("lwd", "lty", "lend", "ljoin")
frame_parameters <- c(
  "main", "sub", "xlab", "ylab", "xlim", "ylim", "asp", "log", "axes", "ann", "frame.plot", "las",
  "bty", "xaxt", "yaxt", "xaxs", "yaxs", "xaxp", "yaxp", "lab", "mgp", "tcl", "tck", "family",
  "font", "fg", "adj", "xpd", "xgap.axis", "ygap.axis",
  outer(c("cex", "col", "font"), c("axis", "lab", "main", "sub"), paste, sep = ".")
)

check_graphical_parameters <- function(...) {
  settings <- list(...)
  flags <- c("add", "legend")
  allowed <- c(point_parameters, line_parameters, frame_parameters, "border", flags)
  known <- seq_along(settings) %in% which(names(settings) %in% allowed)
  do.call(check_dots_empty, settings[!known])
  for (flag in intersect(flags, names(settings))) check_flag(settings[[flag]], flag)
  settings
}

# A result remembers which rows `na.rm` kept, so that what is given for each row can follow them.
with_complete <- function(result, complete) {
  if (!all(complete)) attr(result, "complete") <- unname(complete)
  result
}

kept_values <- function(values, count, complete) {
  if (length(values) == length(complete) && sum(complete) == count) values[complete] else values
}

one_a_row <- function(values, arg, count, complete) {
  kept <- kept_values(values, count, complete)
  if (!is.atomic(kept) || length(kept) != count) {
    stop_argument(arg, "TRUE, FALSE or one value a row", values)
  }
  kept
}

# Gives each layer a `style`: the arguments, beyond its own, of the function that draws it.
apply_styles <- function(picture, settings) {
  settings <- Filter(Negate(is.null), settings)
  for (name in intersect(point_parameters, names(settings))) {
    picture <- style_points(picture, name, settings[[name]])
  }
  lines <- settings[names(settings) %in% line_parameters]
  has_points <- any(vapply(picture$layers, `[[`, "", "kind") == "points")
  picture$layers <- lapply(picture$layers, function(layer) {
    if (layer$kind == "text" || identical(layer$colour, colours[["guide"]])) {
      return(layer)
    }
    if (layer$kind != "points") layer$style <- lines
    if (layer$kind == "polygon") layer$style$border <- settings[["border"]]
    if (layer$kind == "path") layer$style$col <- settings[[if (has_points) "border" else "col"]]
    layer
  })
  picture
}

# Several values go to the groups if there is one for each, and otherwise to the rows. Without
# groups a single value goes to the first layer of points, so that marked points stay marked.
style_points <- function(picture, name, values) {
  if (is.factor(values)) values <- as.integer(values)
  layers <- picture$layers
  rows <- lapply(layers, `[[`, "rows")
  groups <- vapply(layers, function(layer) c(layer[["group"]], 0)[1L], double(1L))
  count <- sum(lengths(rows))
  if (count == 0L || (length(values) == 1L && all(groups == 0))) {
    first <- match("points", vapply(layers, `[[`, "", "kind"))
    if (!is.na(first)) picture$layers[[first]]$style[[name]] <- values
    return(picture)
  }
  by_group <- length(values) == max(groups) && length(values) != count
  by_row <- rep_len(kept_values(values, count, picture$complete), count)
  for (k in which(lengths(rows) > 0L)) {
    picture$layers[[k]]$style[[name]] <- if (by_group) values[groups[k]] else by_row[rows[[k]]]
  }
  if (any(groups > 0)) picture <- follow_groups(picture, name, groups)
  picture
}

# The legend shows a style that each group keeps to, and the group's regions take such a colour.
follow_groups <- function(picture, name, groups) {
  used <- lapply(seq_along(picture$legend), function(group) {
    unique(unlist(lapply(picture$layers[groups == group], function(layer) layer$style[[name]])))
  })
  if (any(lengths(used) != 1L)) {
    outlined <- vapply(picture$layers[groups > 0], `[[`, "", "kind") != "points"
    if (name == "col" && !any(outlined)) picture$legend <- NULL
    return(picture)
  }
  used <- unlist(used)
  picture$keys[[name]] <- used
  if (name == "col") {
    for (k in which(groups > 0)) {
      picture$layers[[k]] <- recolour(picture$layers[[k]], used[groups[k]])
    }
  }
  picture
}

recolour <- function(layer, colour) {
  if (layer$kind %in% c("polygon", "path")) layer$colour <- colour
  if (!is.na(layer$fill)) layer$fill <- translucent(colour, opacity(layer$fill))
  layer
}

opacity <- function(colour) grDevices::col2rgb(colour, alpha = TRUE)[4L, 1L] / 255
