#' Run any command of the tool
#'
#' The tool is the one that the variable `MODELHOST` names, or the one inside this package, or `modelhost` on the PATH.
#' Its progress shows as messages, and interrupting R stops it. If it fails, the error has the class `modelhost_error`,
#' and also `modelhost_input_error` if the study, the data or an argument is at fault.
#'
#' @param ... The command's words, and its flags by name: `date_format = "dmy"` gives `--date-format=dmy`. A vector
#'   repeats its flag, and `TRUE` gives it alone.
#' @return What the tool printed.
#' @examples
#' \dontrun{
#' command("plugins", "check", "my-test.R")
#' }
#' @export
command <- function(...) structure(call_tool(list(...)), class = "modelhost_text")

#' @export
print.modelhost_text <- function(x, ...) {
  cat(x)
  invisible(x)
}

fail <- function(..., exit_code = 2L) {
  classes <- c(if (identical(exit_code, 2L)) "modelhost_input_error", "modelhost_error")
  stop(errorCondition(paste0(...), exit_code = exit_code, class = classes))
}

program <- function(name) paste0(name, if (.Platform$OS.type == "windows") ".exe")

find_tool <- function() {
  named <- Sys.getenv("MODELHOST")
  if (nzchar(named)) {
    words <- if (file.exists(named)) named else scan(text = named, what = "", quiet = TRUE)
    if (!nzchar(Sys.which(words[1]))) fail("MODELHOST names '", named, "', which is no program", exit_code = NA)
    return(words)
  }
  found <- Filter(nzchar, c(system.file("tool", program("modelhost"), package = "modelhost"), Sys.which("modelhost")))
  if (length(found) == 0) {
    fail(
      "the modelhost tool was not found. Install the package for your platform, which carries it, or put the tool on ",
      "the PATH, or set MODELHOST to its path",
      exit_code = NA
    )
  }
  found[[1]]
}

to_words <- function(arguments) {
  words_of <- function(name, value) {
    flag <- paste0("--", chartr("_", "-", name))
    text <- if (is.numeric(value)) format(value, scientific = FALSE, trim = TRUE) else as.character(value)
    if (name == "") text else if (is.logical(value)) flag[isTRUE(value)] else sprintf("%s=%s", flag, text)
  }
  labels <- if (is.null(names(arguments))) character(length(arguments)) else names(arguments)
  as.character(unlist(Map(words_of, labels, arguments)))
}

# A plugin in R runs in this same R, and so has its packages.
tool_environment <- function() {
  own <- c(
    MODELHOST_R = file.path(R.home("bin"), program("Rscript")),
    R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep)
  )
  if (nzchar(Sys.getenv("MODELHOST_R"))) NULL else c("current", own)
}

# Shows progress as it comes. Gives what followed the last of it, which explains a failure.
relay <- function(process) {
  held <- character()
  while (process$is_incomplete_error()) {
    process$poll_io(200)
    held <- c(held, process$read_error_lines())
    shown <- seq_len(max(0, grep("^(note|warning|guess): |: [0-9]+ of [0-9]+ jobs done$", held)))
    for (line in held[shown]) message(line)
    held <- held[seq_along(held) > length(shown)]
  }
  paste(held, collapse = "\n")
}

stop_tool <- function(process) {
  if (process$is_alive()) {
    process$interrupt()
    process$wait(10000)
    process$kill()
  }
}

call_tool <- function(arguments, some_may_fail = FALSE) {
  tool <- find_tool()
  output <- tempfile()
  process <- processx::process$new(
    tool[1], c(tool[-1], to_words(arguments)),
    stdout = output, stderr = "|", env = tool_environment(), encoding = "UTF-8", windows_hide_window = TRUE
  )
  on.exit({
    stop_tool(process)
    unlink(output)
  })
  said <- relay(process)
  code <- process$wait()$get_exit_status()
  printed <- paste0(readLines(output, encoding = "UTF-8", warn = FALSE), "\n", collapse = "")
  if (code == 0) {
    if (nzchar(said)) message(said)
  } else if (code == 1 && some_may_fail && grepl("(^|\n)failed: ", said)) {
    warning(warningCondition(said, class = "modelhost_warning"))
  } else {
    fail(Filter(nzchar, c(said, trimws(printed), paste("the tool ended with exit code", code)))[1], exit_code = code)
  }
  printed
}
