# Writes data for the tool, and reads its tables with their times as dates. A calendar is a list of what the tool's
# labels, such as 1990-Q1, leave out of the times that it was given.

scratch <- function(...) {
  folder <- tempfile("modelhost-")
  dir.create(folder)
  file.path(folder, ...)
}

absolute <- function(paths) {
  paths <- path.expand(paths)
  is_relative <- !grepl("^([A-Za-z]:)?[/\\\\]", paths)
  replace(paths, is_relative, file.path(getwd(), paths[is_relative]))
}

clock_of <- function(times) as.POSIXct(format(times, "%Y-%m-%d %H:%M:%OS6"), tz = "UTC")

calendar_of <- function(times) {
  times <- sort(times)
  clock <- clock_of(times)
  calendar <- list(first = clock[1], is_month_end = all(format(clock + 86400, "%d") == "01"))
  days <- stats::median(diff(unique(as.numeric(clock)))) / 86400
  calendar$periods <- c(12, 4, 1)[which(days >= c(29, 89, 365) & days <= c(31, 92, 366))]
  if (inherits(times, "POSIXct")) {
    calendar$zone <- c(attr(times, "tzone"), "")[1]

    # A change to summer time would space hours unevenly, so they keep the offset of the first.
    if (length(unique(as.numeric(clock) %% 86400)) > 1) {
      calendar$offset <- round(as.numeric(clock[1]) - as.numeric(times[1]))
    }
  }
  calendar
}

to_labels <- function(times, calendar) {
  # A lone date does not show that it stands for a month.
  if (length(calendar$periods) == 1 && length(unique(times)) == 1) {
    parts <- as.POSIXlt(times)
    periods <- calendar$periods
    years <- 1900 + parts$year + parts$mon %/% (12 / periods) / periods
    return(if (periods == 1) years else period_labels(years, periods))
  }
  if (inherits(times, "Date")) {
    return(format(times))
  }
  clock <- if (is.null(calendar$offset)) clock_of(times) else .POSIXct(as.numeric(times) + calendar$offset, "UTC")

  # Formatting cuts a fraction off, and does not round it.
  is_whole <- all(as.numeric(clock) %% 1 == 0, na.rm = TRUE)
  format(clock + 5e-4, if (is_whole) "%Y-%m-%dT%H:%M:%S" else "%Y-%m-%dT%H:%M:%OS3")
}

period_labels <- function(years, frequency) {
  periods <- round(as.numeric(years) * frequency)
  sprintf(if (frequency == 4) "%04d-Q%d" else "%04d-%02d", periods %/% frequency, periods %% frequency + 1)
}

# The times of a ts or zoo object. Other frequencies have no dates, so their periods are counted.
times_of <- function(series) {
  times <- stats::time(series)
  frequency <- switch(class(times)[1], ts = stats::frequency(series), yearqtr = 4, yearmon = 12, 1)
  if (frequency %in% c(4, 12)) {
    period_labels(times, frequency)
  } else if (frequency == 1) {
    if (stats::is.ts(times)) as.numeric(times) else times
  } else {
    message("note: a frequency of ", frequency, " has no dates, so the tool is not told of that season")
    structure(round(as.numeric(times) * frequency), frequency = frequency, shift = times[1] * frequency)
  }
}

to_frame <- function(data, name) {
  if (is.data.frame(data)) {
    return(as.data.frame(data))
  }
  if (!is.numeric(data)) fail("`data` must be a data frame, a time series, numbers or a file, not ", class(data)[1])
  values <- as.data.frame(matrix(as.numeric(data), NROW(data)))
  if (!is.null(colnames(data))) names(values) <- colnames(data) else if (ncol(values) == 1) names(values) <- name
  if (inherits(data, c("ts", "zoo"))) list2DF(c(list(time = times_of(data)), values)) else values
}

to_cells <- function(values) {
  text <- if (is.numeric(values) || is.logical(values)) {
    sprintf("%.17g", as.double(values))
  } else {
    paste0("\"", gsub("\"", "\"\"", enc2utf8(as.character(values)), fixed = TRUE), "\"")
  }
  replace(text, is.na(values), "NA")
}

# The file that holds some data. `name` is for a series that has none, and `calendar` is that of earlier data.
write_data <- function(data, name = "y", calendar = list()) {
  if (is.character(data) && length(data) == 1) {
    return(list(file = absolute(data), calendar = calendar))
  }
  frame <- to_frame(data, if (is.character(name) && length(name) == 1) name else "y")
  if (!is.null(attr(frame[[1]], "frequency")) && length(calendar) == 0) {
    frequency <- attr(frame[[1]], "frequency")
    calendar <- list(frequency = frequency, shift = attr(frame[[1]], "shift") - frame[[1]][1])
  }
  for (column in which(vapply(frame, inherits, TRUE, c("Date", "POSIXt")))) {
    times <- if (inherits(frame[[column]], "Date")) frame[[column]] else as.POSIXct(frame[[column]])
    if (length(calendar) == 0) calendar <- calendar_of(times)
    frame[[column]] <- to_labels(times, calendar)
  }
  file <- scratch("data.csv")
  rows <- do.call(paste, c(unname(lapply(frame, to_cells)), sep = ","))
  writeLines(c(paste(to_cells(names(frame)), collapse = ","), rows), file, useBytes = TRUE)
  list(file = file, calendar = calendar)
}

# Years, half-years, quarters or months, each on the day of its period on which the data fell.
period_dates <- function(labels, calendar) {
  example <- labels[!is.na(labels)][1]
  months <- if (nchar(example) == 4) 12 else switch(substr(example, 6, 6), H = 6, Q = 3, 1)
  number <- if (months == 12) 1 else as.integer(sub("^.{5}[HQ]?", "", labels))
  first <- as.POSIXlt(if (is.null(calendar$first)) as.Date("2000-01-01") else calendar$first)
  month <- 12 * as.integer(substr(labels, 1, 4)) + (number - 1) * months + first$mon %% months
  start_of <- function(month) as.Date(sprintf("%04d-%02d-01", month %/% 12, month %% 12 + 1), "%Y-%m-%d")
  pmin(start_of(month) + if (isTRUE(calendar$is_month_end)) 30 else first$mday - 1, start_of(month + 1) - 1)
}

to_instants <- function(labels, calendar) {
  clock <- as.POSIXct(labels, "UTC", format = "%Y-%m-%dT%H:%M:%OS")
  if (is.null(calendar$zone)) {
    clock
  } else if (is.null(calendar$offset)) {
    as.POSIXct(labels, calendar$zone, format = "%Y-%m-%dT%H:%M:%OS")
  } else {
    .POSIXct(as.numeric(clock) - calendar$offset, calendar$zone)
  }
}

# Labels that are no dates stay numbers or text, as do years unless they were given as dates.
to_times <- function(labels, calendar) {
  given <- labels[!is.na(labels)]
  if (length(given) == 0 || !all(grepl(if (is.null(calendar$first)) "^[0-9]{4}-" else "^[0-9]{4}(-|$)", given))) {
    numbers <- utils::type.convert(labels, as.is = TRUE)
    return(if (is.null(calendar$frequency)) numbers else (numbers + calendar$shift) / calendar$frequency)
  }
  if (grepl("T", given[1], fixed = TRUE)) {
    return(to_instants(labels, calendar))
  }
  dates <- if (nchar(given[1]) > 7) as.Date(labels) else period_dates(labels, calendar)
  if (is.null(calendar$zone)) dates else to_instants(paste0(dates, format(calendar$first, "T%H:%M:%S")), calendar)
}

read_table <- function(calendar, ...) {
  frame <- utils::read.csv(
    ...,
    colClasses = "character", na.strings = character(), check.names = FALSE, encoding = "UTF-8"
  )
  read_column <- function(name, cells) {
    if (name %in% c("time", "origin")) {
      return(to_times(replace(cells, cells == "", NA), calendar))
    }
    is_name <- name %in% c("series", "model", "variable", "scenario")
    values <- if (is_name) cells else utils::type.convert(cells, as.is = TRUE, na.strings = character())
    if (!is_name && any(cells != "") && all(cells %in% c("true", "false", ""))) values <- as.logical(cells)
    if (is.integer(values)) values <- as.double(values)

    # The apostrophe keeps a spreadsheet from running the cell.
    if (is.character(values)) sub("^'", "", values) else values
  }
  frame[] <- Map(read_column, names(frame), frame)
  frame
}
