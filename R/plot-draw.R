# Draws a picture with base graphics.

legend_columns <- 6L

draw_picture <- function(picture, ...) {
  settings <- check_graphical_parameters(...)
  add <- isTRUE(settings[["add"]])
  picture <- apply_styles(picture, settings)
  if (add || isFALSE(settings[["legend"]])) picture$legend <- NULL
  if (add && grDevices::dev.cur() == 1L) {
    stop_tukeyfy("argument", "`add` is TRUE, but there is no plot to add to.")
  }
  frame <- settings[names(settings) %in% frame_parameters]
  if (!add) draw_frame(picture, frame)
  for (layer in picture$layers) draw_layer(layer, fill_opacity(picture, add))
  if (!is.null(picture$legend)) draw_legend(picture)
  # Filled regions may have covered the box.
  if (!add && !isFALSE(c(frame[["frame.plot"]], frame[["axes"]])[1L])) {
    do.call(graphics::box, frame[names(frame) == "bty"])
  }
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

draw_frame <- function(picture, settings) {
  logged <- c("x", "y") %in% unlist(strsplit(as.character(settings[["log"]]), ""))
  limits <- lapply(1:2, function(j) {
    values <- picture$extent[, j]
    if (logged[j]) values <- values[values > 0]
    if (length(values) == 0L) stop_tukeyfy("argument", "`log` needs positive values to draw.")
    range(values, finite = TRUE)
  })
  limits[[2L]] <- with_headroom(limits[[2L]], length(picture$legend), logged[2L])
  ylim <- if (is.null(settings[["ylim"]])) limits[[2L]] else settings[["ylim"]]
  frame <- list(
    type = "n", main = picture$title, xlab = picture$labels[1L], ylab = picture$labels[2L],
    las = if (ticks_fit_across(ylim, logged[2L])) 1L else 0L
  )
  do.call(graphics::plot.default, c(limits, utils::modifyList(frame, settings)), quote = TRUE)
}

# Leaves a strip above the data for a legend with this many entries.
with_headroom <- function(limits, entries, logged) {
  if (entries == 0L) {
    return(limits)
  }
  inches <- (ceiling(entries / legend_columns) + 0.6) * 0.8 * graphics::par("csi")
  share <- min(inches / abs(graphics::par("pin")[2L]), 0.4)
  raise <- function(ends) ends + c(0, diff(ends) * share / (1 - share))
  if (logged) exp(raise(log(limits))) else raise(limits)
}

# Whether level tick labels stay clear of the axis title.
ticks_fit_across <- function(limits, logged) {
  ticks <- if (logged) signif(limits, 1L) else pretty(limits)
  width <- max(graphics::strwidth(format(ticks, trim = TRUE), "inches"))
  width <= (-diff(graphics::par("mgp")[1:2]) + 0.1) * graphics::par("csi")
}

# What is already in the plot must show through all the fills together.
fill_opacity <- function(picture, add) {
  fills <- sum(vapply(picture$layers, `[[`, "", "kind") == "polygon")
  if (add) 1 - 0.45^(1 / max(fills, 1)) else 1
}

draw_layer <- function(layer, alpha) {
  if (alpha < 1 && opacity(layer$fill) == 1) layer$fill <- translucent(layer$fill, alpha)
  draw <- function(how, ...) do.call(how, utils::modifyList(list(...), as.list(layer$style)))
  xy <- layer$xy
  switch(layer$kind,
    polygon = draw(
      graphics::polygon, bend_for_axes(xy, closed = TRUE),
      col = layer$fill, border = layer$colour
    ),
    path = draw(graphics::lines, bend_for_axes(xy), col = layer$colour, lwd = layer$size),
    points = draw(graphics::points, xy, pch = 16L, col = layer$colour, cex = layer$size),
    text = draw(
      graphics::text, xy,
      labels = layer$text, col = layer$colour, cex = layer$size, offset = 0.4, xpd = NA,
      pos = ifelse(graphics::grconvertX(xy[, 1L], to = "npc") > 0.5, 2L, 4L)
    )
  )
}

# A straight edge is a curve on a log axis, so it is cut wherever it crosses a fine grid. What lies
# at or below 0 is moved to just outside the plot.
bend_for_axes <- function(xy, closed = FALSE) {
  for (j in which(c(graphics::par("xlog"), graphics::par("ylog")))) {
    ends <- grDevices::extendrange(graphics::par("usr")[2L * j - 1:0])
    grid <- 10^seq(ends[1L], ends[2L], length.out = 400L)
    following <- next_rows(xy)
    if (!closed) following[nrow(xy), ] <- xy[nrow(xy), ]
    xy <- do.call(rbind, lapply(seq_len(nrow(xy)), function(i) {
      step <- following[i, ] - xy[i, ]
      shares <- (grid - xy[i, j]) / step[j]
      shift_columns(outer(c(0, sort(shares[shares > 0 & shares < 1])), step), -xy[i, ])
    }))
    xy[, j] <- pmax(xy[, j], grid[1L])
  }
  xy
}

# Along the top, as large as fits.
draw_legend <- function(picture) {
  arguments <- list(
    x = "top", legend = names(picture$legend), ncol = min(length(picture$legend), legend_columns),
    col = picture$legend, pch = 15L, pt.cex = 1.4, bg = "white", box.lty = 0L
  )
  keys <- picture$keys
  arguments <- utils::modifyList(
    arguments, Filter(length, list(col = keys$col, pch = keys$pch, pt.bg = keys$bg))
  )
  width <- do.call(graphics::legend, c(arguments, cex = 0.8, plot = FALSE))$rect$w
  room <- 0.97 * diff(graphics::par("usr")[1:2])
  do.call(graphics::legend, c(arguments, cex = 0.8 * min(abs(room / width), 1)))
}
