# The R end of the bridge to ModelHost. ScriptChannel.cs defines the messages. The script runs in the global
# environment and this file in one of its own, so neither sees the other's names.

state <- new.env()
state$slots <- list()
state$warned <- character()
entry_points <- c(smoother = "smooth", fitter = "fit")

# The type and text of a default. Only a literal has either before the script runs.
describe_default <- function(default) {
  is_literal <- all(all.names(default) %in% c("c", "-", ":"))
  value <- if (is_literal) eval(default, baseenv())
  if (is.numeric(value) && length(value) > 0 && all(is.finite(value))) {
    kind <- if (is.integer(value)) "whole" else "number"
    return(c(paste0(kind, if (length(value) > 1) "s"), paste(sprintf("%.17g", value), collapse = " ")))
  }
  kind <- c(logical = "flag", character = "text")[typeof(value)]
  if (length(value) == 1 && !anyNA(c(kind, value))) c(kind, value) else c("any", "")
}

describe_argument <- function(name, arguments) {
  c(name, if (identical(as.character(arguments[name]), "")) c("required", "") else describe_default(arguments[[name]]))
}

is_call_to <- function(code, names) is.call(code) && is.name(code[[1]]) && as.character(code[[1]]) %in% names

defines <- function(code, name) {
  is_call_to(code, c("<-", "=")) && identical(code[[2]], as.name(name)) && is_call_to(code[[3]], "function")
}

parse_script <- function(words) {
  state$file <- words[2]
  parse(text = words[3], srcfile = srcfilecopy(state$file, words[3]), keep.source = TRUE, encoding = "UTF-8")
}

read_options <- function(words) {
  fields <- matrix(words, nrow = 3)
  read <- function(kind, text) {
    switch(kind,
      flag = text == "true",
      text = text,
      whole = ,
      wholes = as.integer(strsplit(text, " ")[[1]]),
      as.numeric(strsplit(text, " ")[[1]])
    )
  }
  structure(Map(read, fields[2, ], fields[3, ]), names = fields[1, ])
}

# Within a script's own `predict` or `smooth`, that name is still R's function, as its author will have meant.
take_function <- function(name) {
  own <- get0(name, globalenv(), mode = "function", inherits = FALSE)
  outer <- get0(name, parent.env(globalenv()), mode = "function")
  if (is.null(own) || is.null(outer) || !identical(environment(own), globalenv())) {
    return(own)
  }
  environment(own) <- list2env(structure(list(outer), names = name), parent = globalenv())
  own
}

# The call names its data, since R would otherwise spell out every value in a model's call or a message.
invoke <- function(name, by_position, by_name = list()) {
  symbols <- c(lapply(names(by_position), as.name), sapply(names(by_name), as.name, simplify = FALSE))
  values <- c(by_position, by_name, structure(list(state$functions[[name]]), names = name))
  eval(as.call(c(as.name(name), symbols)), values, globalenv())
}

to_numbers <- function(value, name) {
  if (!is.numeric(value)) {
    stop(sprintf("`%s` returned %s, and must return numbers", name, class(value)[1]))
  }
  as.double(value)
}

to_frame <- function(numbers, terms) {
  rows <- length(numbers) / terms
  columns <- lapply(seq_len(terms), function(term) numbers[(term - 1) * rows + seq_len(rows)])
  structure(columns, names = paste0("x", seq_len(terms)), class = "data.frame", row.names = c(NA, -as.integer(rows)))
}

# Each operation takes a slot, words and numbers, and returns words or numbers.

describe_script <- function(slot, words, numbers) {
  definitions <- Filter(function(code) defines(code, entry_points[[words[1]]]), as.list(parse_script(words)))
  arguments <- if (length(definitions) > 0) as.list(definitions[[length(definitions)]][[3]][[2]])
  as.character(unlist(lapply(setdiff(names(arguments), "..."), describe_argument, arguments)))
}

load_script <- function(slot, words, numbers) {
  code <- parse_script(words)
  on.exit(state$top_line <- NULL)
  for (i in seq_along(code)) {
    state$top_line <- attr(code, "srcref")[[i]][1]
    eval(code[[i]], globalenv())
  }
  state$functions <- sapply(c("smooth", "fit", "predict", "degrees_of_freedom"), take_function, simplify = FALSE)
  if (is.null(state$functions$predict)) state$functions$predict <- stats::predict
  character()
}

prepare_points <- function(slot, words, numbers) {
  points <- matrix(numbers, ncol = 2)
  state$slots[[slot]] <- list(x = points[, 1], w = points[, 2], names = words[1:2], options = read_options(words[-2:0]))
  character()
}

smooth_points <- function(slot, words, numbers) {
  held <- state$slots[[slot]]
  given <- structure(list(held$w, numbers[1]), names = held$names)[held$names != ""]
  to_numbers(invoke("smooth", list(x = held$x, y = numbers[-1]), c(given, held$options)), "smooth")
}

fit_model <- function(slot, words, numbers) {
  state$slots[[slot]] <- list()
  terms <- as.integer(words[1])
  of_x <- seq_len(length(numbers) / (terms + 1) * terms)
  model <- invoke("fit", list(x = to_frame(numbers[of_x], terms), y = numbers[-of_x]), read_options(words[-1]))
  state$slots[[slot]] <- list(model = model, terms = terms)
  character()
}

predict_model <- function(slot, words, numbers) {
  held <- state$slots[[slot]]
  to_numbers(invoke("predict", list(model = held$model, x = to_frame(numbers, held$terms))), "predict")
}

count_degrees <- function(slot, words, numbers) {
  name <- "degrees_of_freedom"
  if (is.null(state$functions[[name]])) double() else to_numbers(invoke(name, state$slots[[slot]]["model"]), name)
}

operations <- list(describe_script, load_script, prepare_points, smooth_points, fit_model, predict_model, count_degrees)

# A call within braces knows its line. Failing that, a function knows the line where it begins.
note_line <- function(fault) {
  frames <- seq_len(sys.nframe())
  places <- lapply(frames, function(i) list(attr(sys.call(i), "srcref"), attr(sys.function(i), "srcref")))
  own <- Filter(function(place) identical(attr(place, "srcfile")$filename, state$file), do.call(c, places))
  state$line <- c(state$top_line, vapply(own, `[`, 0L, 1))
}

# The script's innermost line, or 0, and the message. That of a syntax error begins with its own line.
explain <- function(fault) {
  text <- conditionMessage(fault)
  syntax <- regmatches(text, regexec("^([^\n]*):([0-9]+):[0-9]+: ([^\n]*)", text))[[1]]
  if (identical(syntax[2], state$file)) syntax[3:4] else c(c(rev(state$line), 0)[1], text)
}

# R would keep warnings until it ends, and a smoother may give the same one thousands of times.
warn_once <- function(warning) {
  text <- conditionMessage(warning)
  if (getOption("warn") %in% 0:1) {
    if (!text %in% state$warned && length(state$warned) < 20) {
      state$warned <- c(state$warned, text)
      cat(sprintf("%s: warning: %s\n", state$file, text), file = stderr())
    }
    tryInvokeRestart("muffleWarning")
  }
}

reply <- function(result, failed = FALSE) {
  text <- if (is.character(result)) writeBin(enc2utf8(result), raw(), useBytes = TRUE) else raw()
  numbers <- if (is.character(result)) double() else result
  writeBin(c(failed, length(text), length(numbers)), state$replies)
  writeBin(text, state$replies)
  writeBin(numbers, state$replies)
  flush(state$replies)
}

read_words <- function(size) {
  bytes <- readBin(state$requests, "raw", size)
  words <- readBin(bytes, "character", sum(bytes == 0))
  Encoding(words) <- "UTF-8"
  words
}

serve <- function() {
  while (length(header <- readBin(state$requests, "integer", 5)) == 5) {
    words <- if (header[4] > 0) read_words(header[4])
    numbers <- readBin(state$requests, "double", header[5])
    set.seed(header[3])
    reply(operations[[header[1] + 1]](header[2] + 1, words, numbers))
  }
  quit(save = "no")
}

paths <- commandArgs(trailingOnly = TRUE)
state$requests <- file(paths[2], "rb", raw = TRUE)
state$replies <- file(paths[3], "wb", raw = TRUE)
reply(character())
repeat {
  state$line <- NULL
  tryCatch(
    withCallingHandlers(serve(), error = note_line, warning = warn_once),
    error = function(fault) reply(explain(fault), failed = TRUE)
  )
}
