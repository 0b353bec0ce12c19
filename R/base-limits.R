# The limits in ?tukeyfy_conventions. Work and memory grow with the square of the rank, and of the
# width where a space or a matrix of influences needs a basis.
most_width <- 1e6
most_rank <- 20000
most_basis_width <- 10000

# Leaves room to add and subtract values without overflow.
largest_value <- 1e302

stop_limit <- function(what, size, limit) {
  stop_tukeyfy(
    "limit", what, " is ", format(size, big.mark = ","), ", beyond the limit of ",
    format(limit, big.mark = ",", scientific = FALSE), ". See ?tukeyfy_conventions."
  )
}
