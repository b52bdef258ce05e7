through_tool <- function(data) {
  given <- write_data(data)
  read_table(given$calendar, text = unclass(command("data", given$file, quiet = TRUE)))
}

test_that("dates come back from the tool as they were", {
  skip_without_tool()
  cases <- list(
    seq(as.Date("1990-06-30"), by = "year", length.out = 30),
    seq(as.Date("1990-02-01"), by = "quarter", length.out = 30),
    seq(as.Date("1990-02-01"), by = "month", length.out = 30) - 1,
    seq(as.POSIXct("2021-03-15", "Europe/Berlin"), by = "DSTday", length.out = 30),
    seq(as.POSIXct("2021-10-30 12:00", "Europe/Berlin"), by = "hour", length.out = 30)
  )
  for (times in cases) {
    back <- through_tool(data.frame(when = times, y = sin(1:30)))
    expect_equal(back$time, times, tolerance = 1e-12)
    expect_equal(back$y, sin(1:30), tolerance = 1e-15)
  }
})

test_that("a ts has dates if its frequency has any", {
  skip_without_tool()
  expect_equal(through_tool(UKgas)$time[1:2], as.Date(c("1960-01-01", "1960-04-01")))
  expect_equal(through_tool(lynx)$time, 1821:1934)
  expect_message(back <- through_tool(EuStockMarkets), "no dates")
  expect_equal(back$time, as.numeric(time(EuStockMarkets)))
  expect_named(back, c("time", colnames(EuStockMarkets)))
})

test_that("names stay text", {
  frame <- read_table(list(), text = "series,model,term,chosen,value\n007,NA,'-x,true,\n008,NA,,false,1.5\n")
  expect_equal(as.list(frame[1, ]), list(series = "007", model = "NA", term = "-x", chosen = TRUE, value = NA_real_))
})
