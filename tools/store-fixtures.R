# Stores one object of each class for the current format version, for tests/testthat/test-stored.R.
library(tukeyfy)
source("tests/testthat/helper-functions.R")

objects <- storable_objects()
path <- sprintf("tests/testthat/fixtures/format-%d.rds", objects$median$version)
if (file.exists(path)) {
  stop(path, " exists. Users hold objects like these, so it must stay as it is.")
}
saveRDS(objects, path, compress = "xz")
