#' The results of a run
#'
#' Each table is a data frame under its name, as in `results$scores` or `results$summary_tests`, and `names()` lists
#' them. `results$folder` and `results$report` are paths, and `results$manifest` is `run.json`.
#'
#' @param folder The results folder of any run.
#' @return An object of class `modelhost_results`.
#' @export
read_results <- function(folder) new_results(folder)

new_results <- function(folder, printed = "", calendar = list(), plugins = character()) {
  path <- file.path(folder, "run.json")
  if (!file.exists(path)) fail(folder, " holds no results: it has no run.json")
  folder <- absolute(folder)
  parts <- list(
    folder = folder, report = file.path(folder, "report.html"), manifest = jsonlite::read_json(path),
    printed = if (nzchar(trimws(printed))) trimws(printed) else paste("Results:", folder),
    calendar = calendar, plugins = plugins
  )
  structure(list(parts), class = "modelhost_results")
}

is_results <- function(x) inherits(x, "modelhost_results")

#' @export
names.modelhost_results <- function(x) {
  chartr("-", "_", sub("[.]csv$", "", grep("[.]csv$", unlist(x$manifest$files), value = TRUE)))
}

#' @export
length.modelhost_results <- function(x) length(names(x))

#' @export
as.list.modelhost_results <- function(x, ...) sapply(names(x), function(name) x[[name]], simplify = FALSE)

#' @export
`[[.modelhost_results` <- function(x, i, ...) {
  name <- if (is.numeric(i)) names(x)[i] else i
  parts <- unclass(x)[[1]]
  if (name %in% names(parts)) {
    return(parts[[name]])
  }
  if (!chartr("-", "_", name) %in% names(x)) fail("there is no table '", name, "'. This run has ", toString(names(x)))
  read_table(parts$calendar, file.path(parts$folder, paste0(chartr("_", "-", name), ".csv")))
}

#' @export
`$.modelhost_results` <- function(x, name) x[[name]]

#' @export
print.modelhost_results <- function(x, ...) {
  writeLines(c(x$printed, strwrap(toString(names(x)), initial = "Tables:  ", prefix = strrep(" ", 9))))
  invisible(x)
}

#' Show the report of a run
#'
#' It opens in the viewer of RStudio or a like editor, or else in the browser.
#'
#' @param results The results of a run.
#' @return The report's path, invisibly.
#' @export
report <- function(results) {
  if (!file.exists(results$report)) fail("this run has no report, as its study omits it")

  # RStudio's viewer shows only what is in the session's temporary folder.
  copy <- scratch("report.html")
  file.copy(results$report, copy)
  getOption("viewer", utils::browseURL)(copy)
  invisible(results$report)
}

saved_model <- function(results, model, series) {
  models <- unlist(results$manifest$models)
  if (is.null(model)) model <- c(if ("ranking" %in% names(results)) results$ranking$model, models)[1]
  if (is.null(series) && results$manifest$data$series_count > 1) fail("this run has many series. Give `series` one")
  is_wanted <- function(file) {
    saved <- jsonlite::read_json(file)
    identical(saved$name, model) && (is.null(series) || identical(saved$history$series, as.character(series)))
  }
  file <- Find(is_wanted, file.path(results$folder, grep("^models/", unlist(results$manifest$files), value = TRUE)))
  if (is.null(file)) {
    fail("no model '", model, "'", sprintf(" of series '%s'", series), " was saved. The run has ", toString(models))
  }
  file
}

# Runs a command that prints rows, on a file or on a run's saved model.
rows_from <- function(command, source, model, series, data, ...) {
  run <- if (is_results(source)) source
  file <- if (is.null(run)) study_file(source) else saved_model(run, model, series)
  given <- list(calendar = as.list(run$calendar))
  if (!is.null(data)) given <- write_data(data, run$manifest$data$targets[[1]], given$calendar)
  read_table(given$calendar, text = call_tool(list(command, file, data = given$file, plugins = run$plugins, ...)))
}

#' Forecast from a saved model
#'
#' @param source The results of a run, or the file of a saved model.
#' @param model,series Which of a run's models. The default is the best that is ranked, or else the first.
#' @param horizon How many steps to forecast. The default is the study's.
#' @param data Newer values to carry on from, or the future of the model's inputs.
#' @param ... Further flags of the tool, as for [command()].
#' @return A data frame with a row for each step.
#' @export
forecast <- function(source, model = NULL, horizon = NULL, data = NULL, series = NULL, ...) {
  if (!is_results(source) && !is.character(source)) {
    fail("modelhost::forecast takes a run or a saved model. For a ", class(source)[1], ", name its own package")
  }
  rows_from("forecast", source, model, series, data, horizon = horizon, ...)
}

#' A table for a paper
#'
#' @param ... The results of a run or their folder, then the `measure`, and any further flags of the tool. With
#'   `format = "latex"` or `"markdown"` the table is text. Anything else goes to [base::table()].
#' @return A data frame, or text.
#' @examples
#' table(c(1, 1, 2))
#' \dontrun{
#' table(results, "rejected05", format = "latex")
#' }
#' @export
table <- function(...) {
  first <- if (...length() > 0) ..1
  is_folder <- is.character(first) && length(first) == 1 && file.exists(file.path(first, "run.json"))
  if (is_results(first) || is_folder) paper_table(...) else base::table(...)
}

paper_table <- function(results, measure = NULL, format = NULL, ...) {
  folder <- if (is_results(results)) results$folder else absolute(results)
  text <- command("table", folder, measure = measure, format = c(format, "csv")[1], ...)
  if (is.null(format)) read_table(list(), text = unclass(text)) else text
}
