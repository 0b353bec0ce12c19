# Draws the picture in the README.
library(tukeyfy)
png("man/figures/README-picture.png", width = 1350, height = 440, res = 125)
par(mfrow = c(1, 3), cex = 0.75)
par(mar = c(4.2, 4.5, 2.5, 1))
depth_contours(faithful)
plot(halfspace_depth(c(3, 70), faithful), faithful)
bag_plot(state.x77[, c("Income", "Illiteracy")], labels = state.abb)
invisible(dev.off())
