#' Run a study
#'
#' A model or test that fails gives a warning, and the others have their results.
#'
#' @param study A list with the keys of a study file, or such a file.
#' @param data A data frame, a `ts` or `zoo` object, numbers or a file. It takes the place of the study's `data.file`.
#' @param out The folder for the results. Without it they last as long as this R session.
#' @param plugins Files or folders of plugins, beside those of the `plugins.json` in the study's folder. That of a list
#'   is the working folder.
#' @param ... Further flags of the tool, such as `threads`, as for [command()].
#' @return The results, as [read_results()] describes them.
#' @examples
#' \dontrun{
#' results <- run(list(models = list(ar = list(fitter = "linear", order = 2)), backtest = list(last = 20)), lynx)
#' results$scores
#' }
#' @export
run <- function(study, data = NULL, out = NULL, plugins = NULL, ...) {
  keys <- if (is.list(study)) study
  given <- if (!is.null(data)) write_data(data, as.list(keys[["data"]])[["target"]])
  setting <- if (!is.null(data)) paste0("data.file=", jsonlite::toJSON(given$file, auto_unbox = TRUE))
  plugins <- with_settings(plugins, if (is.list(study)) "." else dirname(study))
  out <- absolute(c(out, keys[["out"]], scratch("results"))[1])
  arguments <- list("run", study_file(study), set = setting, out = out, plugins = plugins, ...)
  printed <- call_tool(arguments, some_may_fail = TRUE)
  new_results(out, printed, as.list(given$calendar), plugins)
}

#' Write a study that suits the data, and run it
#'
#' @inheritParams run
#' @param data A data frame, a `ts` or `zoo` object, numbers or a file.
#' @param horizon How many steps to forecast.
#' @param target The columns to model.
#' @param ... Further flags of the tool, such as `known` and `last`, as for [command()].
#' @return The results, as [read_results()] describes them.
#' @examples
#' \dontrun{
#' auto(AirPassengers, horizon = 12)$forecasts
#' }
#' @export
auto <- function(data, horizon = NULL, target = NULL, out = NULL, plugins = NULL, ...) {
  given <- write_data(data, target)
  plugins <- with_settings(plugins, ".")
  out <- absolute(c(out, scratch("results"))[1])
  arguments <- list("auto", given$file, horizon = horizon, target = target, out = out, plugins = plugins, ...)
  printed <- call_tool(arguments, some_may_fail = TRUE)
  new_results(out, printed, given$calendar, plugins)
}

#' Simulate series from a study or a saved model
#'
#' @inheritParams forecast
#' @param source A simulation study as a list or a file, the results of a run, or the file of a saved model. Any other
#'   object goes to [stats::simulate()].
#' @param ... Flags of the tool, such as `length`, `replicates` and `seed`.
#' @return A data frame with a row for each series and time.
#' @export
simulate <- function(source, ..., model = NULL, data = NULL, series = NULL) {
  if (is.object(source) && !is_results(source)) {
    stats::simulate(source, ...)
  } else {
    rows_from("simulate", source, model, series, data, ...)
  }
}

with_settings <- function(plugins, folder) {
  absolute(as.character(c(plugins, Filter(file.exists, file.path(folder, "plugins.json")))))
}

# JSON would lose the names of a vector. Paths are relative to a study's file, and were meant for the working folder.
to_keys <- function(value, key = "", depth = 0) {
  if (is.list(value) || !is.null(names(value))) {
    labels <- if (is.null(names(value))) character(length(value)) else names(value)
    structure(Map(to_keys, as.list(value), labels, depth + 1), names = names(value))
  } else if (is.character(value) && paste(key, depth) %in% c("file 2", "forecasts 3")) {
    absolute(value)
  } else {
    value
  }
}

study_file <- function(study) {
  if (is.character(study)) {
    return(path.expand(study))
  }
  path <- scratch("study.json")
  jsonlite::write_json(to_keys(study), path, auto_unbox = TRUE, digits = NA, null = "null", pretty = TRUE)
  path
}
