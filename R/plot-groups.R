# A bag or contours for each group, as for_each_group() makes them.

#' @export
picture.tukeyfy_groups <- function(x, labels = FALSE, ...) {
  check_dots_empty(...)
  group <- attr(x, "group")
  complete <- attr(x, "complete")
  legend <- stats::setNames(group_colours(length(x)), names(x))
  by_row <- !isTRUE(labels) && !isFALSE(labels)
  if (by_row) labels <- one_a_row(labels, "labels", length(group), complete)
  pictures <- lapply(seq_along(x), function(k) {
    rows <- which(as.integer(group) == k)
    part <- if (isFALSE(labels)) {
      picture(x[[k]], colour = legend[[k]])
    } else {
      picture(x[[k]], labels = if (by_row) labels[rows] else TRUE, colour = legend[[k]])
    }
    part$layers <- lapply(part$layers, function(layer) {
      if (!is.null(layer$rows)) layer$rows <- rows[layer$rows]
      fields <- c(layer$fields, list(group = group[rep(rows[1L], nrow(layer$xy))]))
      in_group(with_fields(layer, fields), k)
    })
    part
  })
  layers <- unlist(lapply(pictures, `[[`, "layers"), recursive = FALSE)
  # No group's regions may cover another's points.
  layers <- layers[order(vapply(layers, `[[`, "", "kind") != "polygon")]
  first <- pictures[[1L]]
  new_picture(layers, first$title, first$labels, x, legend = legend, complete = complete)
}

#' @export
plot.tukeyfy_groups <- function(x, ..., labels = FALSE) draw_picture(picture(x, labels), ...)

#' @export
as.data.frame.tukeyfy_groups <- function(x, ...) {
  frames <- lapply(unname(x), as.data.frame)
  group <- factor(rep(names(x), vapply(frames, nrow, integer(1L))), names(x))
  data.frame(do.call(rbind, frames), group)
}

#' @export
print.tukeyfy_groups <- function(x, ...) {
  check_format_version(attr(x, "version"), "x")
  print(x[names(x)], ...)
  invisible(x)
}
