test_that("a run gives tables, forecasts and a report", {
  skip_without_tool()
  said <- capture_messages(results <- run(list(models = ar_model, forecast = c(horizon = 2)), data = AirPassengers))

  expect_match(said, "2 of 2 jobs done", all = FALSE)
  expect_equal(results$coefficients$estimate, unname(coef(lm(AirPassengers[-1] ~ AirPassengers[-144]))))
  expect_equal(results$forecasts$time, as.Date(c("1961-01-01", "1961-02-01")))
  expect_equal(forecast(results), results$forecasts)
  expect_equal(forecast(results, "ar", 1, data = ts(400, start = 1961, frequency = 12))$time, as.Date("1961-02-01"))
  expect_equal(nrow(simulate(results, length = 7, replicates = 2)), 14)
  expect_error(results$scores, "This run has .*forecasts", class = "modelhost_input_error")

  before <- options(viewer = function(path) message(readLines(path, 1)))
  on.exit(options(before))
  expect_message(report(results), "html")
})

test_that("auto forecasts a series", {
  skip_without_tool()
  expect_equal(max(auto(Nile, horizon = 3, last = 4, quiet = TRUE)$forecasts$time), 1973)
})

test_that("bad input is an error, and a failed model is a warning", {
  skip_without_tool()
  in_empty_folder({
    write.csv(data.frame(flow = as.numeric(Nile)), "nile.csv", row.names = FALSE)
    writeLines(c("# modelhost: fitter bad", "fit <- function(x, y) stop('no way')"), "bad.R")
    writeLines("{\"folders\": [\".\"]}", "plugins.json")
    study_of <- function(fitter) {
      list(data = list(file = "nile.csv"), models = c(ar_model, list(odd = list(fitter = fitter, order = 1))))
    }

    expect_error(run(study_of("linea"), quiet = TRUE), "Did you mean 'linear'", class = "modelhost_input_error")
    expect_warning(run(study_of("bad"), out = "kept", quiet = TRUE), "bad.R:2: no way")
    expect_equal(read_results("kept")$models$status, c("ok", "failed"))
  })
})

test_that("an interrupt stops the tool and its scripts", {
  skip_without_tool()
  skip_if_not(dir.exists("/proc/self"))
  in_empty_folder({
    code <- "fit <- function(x, y) { cat(Sys.getpid(), file = 'pid'); tools::pskill(%d, 2); Sys.sleep(600) }"
    writeLines(c("# modelhost: fitter slow", sprintf(code, Sys.getpid())), "slow.R")
    study <- list(models = list(slow = list(fitter = "slow", order = 1)))

    expect_true(tryCatch(run(study, Nile, plugins = "slow.R", quiet = TRUE), interrupt = function(signal) TRUE))

    # A process that has ended has no command line, even before it is reaped.
    line <- file.path("/proc", readLines("pid", warn = FALSE), "cmdline")
    is_running <- function() file.exists(line) && length(readBin(line, "raw")) > 0
    for (attempt in 1:300) if (is_running()) Sys.sleep(0.1)
    expect_false(is_running())
  })
})

test_that("the functions that are masked still work", {
  letter <- c("a", "a", "b")
  expect_identical(table(letter), base::table(letter))
  model <- lm(dist ~ speed, cars)
  expect_identical(simulate(model, 2, seed = 1), stats::simulate(model, 2, seed = 1))
})

test_that("the tutorial's test has its size and some power", {
  skip_without_tool()
  page <- file.path(Sys.getenv("MODELHOST_DOCS"), "tutorial-r-python.md")
  skip_if_not(file.exists(page), "MODELHOST_DOCS does not name the manual's folder")
  text <- paste(readLines(page), collapse = "\n")
  blocks <- regmatches(text, gregexpr("(?s)```r\n\\K.*?(?=```)", text, perl = TRUE))[[1]]
  session <- new.env(parent = globalenv())
  in_empty_folder({
    suppressMessages(eval(parse(text = blocks), session))
    expect_match(readLines("power.tex"), "reset", all = FALSE)
  })

  rates <- subset(session$results$summary_tests, test == "reset")
  expect_true(all(rates$rejected05[startsWith(rates$scenario, "linear")] < 0.1))
  expect_gt(rates$rejected05[rates$scenario == "threshold/length=300"], 0.9)
})
