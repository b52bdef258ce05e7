library(testthat)
library(modelhost)

test_check("modelhost")
