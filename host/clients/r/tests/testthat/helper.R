skip_without_tool <- function() {
  testthat::skip_if(inherits(try(find_tool(), silent = TRUE), "try-error"), "the tool is not installed")
}

in_empty_folder <- function(code) {
  before <- setwd(scratch("."))
  on.exit(setwd(before))
  code
}

ar_model <- list(ar = list(fitter = "linear", order = 1))
