# testthat 3.1 writes conditions in a format of its own unless it believes that we use rlang.
withr::local_options(`testthat:::rlang_dep` = TRUE, .local_envir = teardown_env())
