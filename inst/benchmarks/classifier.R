# Test errors on ddalpha's data sets of two classes. In alphabetical order, the odd ones served to
# choose the defaults of depth_classifier(), and the even ones are reported here.
suppressMessages(library(ddalpha)) # getdata() looks in attached packages
files <- dir(system.file("data", package = "ddalpha"), "[.]txt[.]gz$")
sets <- sort(sub(".txt.gz", "", files, fixed = TRUE), method = "radix")

# Trains on two thirds of the rows, and on at most 400.
test_errors <- function(data, seed) {
  set.seed(seed)
  rows <- sample(nrow(data), min(400, round(2 * nrow(data) / 3)))
  train <- data[rows, ]
  test <- data[-rows, ]
  ours <- function(...) predict(depth_classifier(class ~ ., train, ...), test)
  peer <- tryCatch(error = function(error) NA, {
    capture.output(fit <- ddalpha::ddalpha.train(train))
    unlist(ddalpha::ddalpha.classify(fit, test[-ncol(test)]))
  })
  classes <- list(
    tukeyfy = ours(), outside = ours(discriminant = "outside"),
    projection = ours(depth = "projection"), ddalpha = peer
  )
  vapply(classes, function(class) 100 * mean(as.character(class) != test$class), 0)
}

errors <- lapply(setNames(nm = sets[c(FALSE, TRUE)]), function(name) {
  data <- ddalpha::getdata(name)
  names(data)[ncol(data)] <- "class"
  rowMeans(sapply(1:5, test_errors, data = data))
})
errors$`mean where all ran` <- colMeans(na.omit(do.call(rbind, errors)))
report("Test error in percent, over five splits", errors)
