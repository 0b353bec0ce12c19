library(testthat)
library(tukeyfy)

test_check("tukeyfy")
