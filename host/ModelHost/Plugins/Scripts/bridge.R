# The R end of the bridge to ModelHost. ScriptChannel.cs defines the messages. It knows no kind of plugin. The script
# runs in the global environment and this file in one of its own, so neither sees the other's names.

state <- new.env()
state$slots <- list()
state$functions <- list()
state$warned <- character()

# What a script defines, found without running it.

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
  bare <- c(if (name == "...") "rest" else "required", "")
  if (identical(as.character(arguments[name]), "")) {
    c(name, bare)
  } else {
    c(name, if (is.null(arguments[[name]])) c("null", "") else describe_default(arguments[[name]]))
  }
}

is_call_to <- function(code, names) is.call(code) && is.name(code[[1]]) && as.character(code[[1]]) %in% names

# The calls that are made whenever some code runs.
unconditional <- function(code) {
  if (is.call(code) && !is_call_to(code, c("if", "switch", "try", "tryCatch", "&&", "||"))) {
    c(list(code), unlist(lapply(as.list(code), unconditional), recursive = FALSE))
  }
}

package_of <- function(call) {
  if (is_call_to(call, c("::", ":::")) || (is_call_to(call, "library") && length(call) == 2)) as.character(call[[2]])
}

describe_definition <- function(assignment) {
  code <- assignment[[3]]
  arguments <- if (is_call_to(code, "function")) as.list(code[[2]])
  mentions <- all.names(code)
  certain <- if (!any(c("require", "requireNamespace") %in% mentions)) unconditional(code)
  list(
    name = as.character(assignment[[2]]),
    arguments = if (!is.null(arguments)) lapply(names(arguments), describe_argument, arguments),
    mentions = mentions,
    calls = lapply(certain, function(call) all.names(call[[1]])),
    packages = lapply(certain, package_of)
  )
}

parse_script <- function(words) {
  state$file <- words[1]
  parse(text = words[2], srcfile = srcfilecopy(state$file, words[2]), keep.source = TRUE, encoding = "UTF-8")
}

# Calling the script.

to_frame <- function(numbers, terms) {
  rows <- length(numbers) / terms
  columns <- lapply(seq_len(terms), function(term) numbers[(term - 1) * rows + seq_len(rows)])
  structure(columns, names = paste0("x", seq_len(terms)), class = "data.frame", row.names = c(NA, -as.integer(rows)))
}

read_arguments <- function(slot, fields, numbers) {
  values <- vector("list", ncol(fields))
  pieces <- strsplit(fields[3, ], " ", fixed = TRUE)
  used <- 0L
  take <- function(count) {
    used <<- used + count
    numbers[seq.int(to = used, length.out = count)]
  }
  for (i in seq_along(values)) {
    piece <- pieces[[i]]
    values[i] <- list(switch(fields[2, i],
      scalar = ,
      vector = take(as.integer(piece[1])),
      rows = as.integer(take(as.integer(piece[1]))),
      matrix = matrix(take(as.integer(piece[1])), ncol = as.integer(piece[2])),
      frame = to_frame(take(as.integer(piece[1])), as.integer(piece[2])),
      kept = state$slots[[slot]][[1]],
      flag = piece == "true",
      text = fields[3, i],
      whole = ,
      wholes = as.integer(piece),
      as.numeric(piece)
    ))
  }
  names(values) <- fields[1, ]
  values
}

# Within a script's own `predict` or `smooth`, that name is still R's function, as its author will have meant.
take_function <- function(name) {
  own <- get0(name, globalenv(), mode = "function", inherits = FALSE)
  outer <- get0(name, parent.env(globalenv()), mode = "function")
  if (is.null(own)) {
    return(if (name == "predict") stats::predict)
  }
  if (is.null(outer) || !identical(environment(own), globalenv())) {
    return(own)
  }
  environment(own) <- list2env(structure(list(outer), names = name), parent = globalenv())
  own
}

# The call names its data, since R would otherwise spell out every value in a model's call or a message.
call_script <- function(slot, words, numbers) {
  name <- words[1]
  values <- read_arguments(slot, matrix(words[-2:0], nrow = 3), numbers)
  if (is.null(state$functions[[name]])) state$functions[[name]] <- take_function(name)
  if (is.null(state$functions[[name]])) {
    return(if (length(values) == 0) get0(name, globalenv(), inherits = FALSE) else double())
  }
  symbols <- lapply(names(values), as.name)
  names(symbols) <- replace(names(values), seq_len(as.integer(words[2])), "")
  eval(as.call(c(as.name(name), symbols)), c(values, state$functions[name]), globalenv())
}

# The name, type and text of a value, and then those of its items, with their numbers.
flatten <- function(value, name = "") {
  is_figures <- is.numeric(value) || is.logical(value)
  if (is_figures && is.null(names(value))) {
    list(words = c(name, if (is.logical(value)) "flags" else "numbers", length(value)), numbers = as.double(value))
  } else if (is.null(value)) {
    list(words = c(name, "null", ""))
  } else if (is.character(value) && length(value) == 1) {
    list(words = c(name, "text", value))
  } else if (typeof(value) %in% c("logical", "integer", "double", "character", "list")) {
    flatten_items(value, name)
  } else {
    list(words = c(name, "other", class(value)[1]))
  }
}

flatten_items <- function(value, name) {
  labels <- if (is.null(names(value))) character(length(value)) else names(value)
  items <- unname(Map(flatten, unname(as.list(unclass(value))), labels))
  words <- unlist(lapply(items, `[[`, "words"))
  list(words = c(name, "list", length(items), words), numbers = unlist(lapply(items, `[[`, "numbers")))
}

# Two things in R that would undo the bridge's work.

replace_function <- function(name, home, replacement) {
  unlockBinding(name, home)
  assign(name, replacement, home)
  lockBinding(name, home)
}

# A script's closeAllConnections() would close the bridge's own.
hide_connections <- function(own) {
  list_all <- getAllConnections
  replace_function("getAllConnections", baseenv(), function() setdiff(list_all(), own))
}

# A fork seeds itself from the clock, unless the generator is L'Ecuyer's. Here it does so from its parent's state.
seed_forks <- function(...) {
  home <- asNamespace("parallel")
  advance <- home$mc.advance.stream
  set_stream <- home$mc.set.stream
  if (is.function(advance) && is.function(set_stream)) {
    replace_function("mc.advance.stream", home, function() {
      state$forks <- state$forks + 1
      advance()
    })
    replace_function("mc.set.stream", home, function() {
      if (RNGkind()[1] == "L'Ecuyer-CMRG") set_stream() else set.seed(sample.int(1e9, state$forks)[state$forks])
    })
  }
}

# Each operation takes a slot, words and numbers, and returns a list of words and numbers.

describe_script <- function(slot, words, numbers) {
  is_definition <- function(code) is_call_to(code, c("<-", "=")) && is.name(code[[2]])
  flatten(lapply(Filter(is_definition, as.list(parse_script(words))), describe_definition))
}

load_script <- function(slot, words, numbers) {
  code <- parse_script(words)
  setwd(words[3])
  on.exit(state$top_line <- NULL)
  for (i in seq_along(code)) {
    state$top_line <- attr(code, "srcref")[[i]][1]
    eval(code[[i]], globalenv())
  }
  state$generator <- globalenv()[[".Random.seed"]]
  list()
}

find_missing <- function(slot, words, numbers) {
  flatten(as.list(Filter(function(package) !nzchar(system.file(package = package)), words)))
}

keep_result <- function(slot, words, numbers) {
  state$slots[[slot]] <- list()
  state$slots[[slot]] <- list(call_script(slot, words, numbers))
  list()
}

return_numbers <- function(slot, words, numbers) {
  value <- call_script(slot, words, numbers)
  if (!is.numeric(value)) {
    stop(sprintf("`%s` returned %s, and must return numbers", words[1], class(value)[1]))
  }
  list(numbers = value)
}

return_record <- function(slot, words, numbers) flatten(call_script(slot, words, numbers))

operations <- list(describe_script, load_script, find_missing, keep_result, return_numbers, return_record)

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
  text <- if (length(result$words) > 0) writeBin(enc2utf8(result$words), raw(), useBytes = TRUE) else raw()
  writeBin(c(failed, length(text), length(result$numbers)), state$replies)
  writeBin(text, state$replies)
  writeBin(as.double(result$numbers), state$replies)
  flush(state$replies)
}

read_words <- function(size) {
  bytes <- readBin(state$requests, "raw", size)
  words <- readBin(bytes, "character", sum(bytes == 0))
  Encoding(words) <- "UTF-8"
  words
}

# The kind of generator is part of its state, so this undoes a choice that an earlier call made.
seed_call <- function(seed) {
  if (!is.null(state$generator)) assign(".Random.seed", state$generator, globalenv()) # nolint: object_name_linter.
  set.seed(seed)
  state$forks <- 0
}

serve <- function() {
  while (length(header <- readBin(state$requests, "integer", 5)) == 5) {
    words <- if (header[4] > 0) read_words(header[4])
    numbers <- readBin(state$requests, "double", header[5])
    seed_call(header[3])
    reply(operations[[header[1] + 1]](header[2] + 1, words, numbers))
  }
  quit(save = "no")
}

paths <- commandArgs(trailingOnly = TRUE)
state$requests <- file(paths[2], "rb", raw = TRUE)
state$replies <- file(paths[3], "wb", raw = TRUE)
hide_connections(c(state$requests, state$replies))
if (isNamespaceLoaded("parallel")) seed_forks() else setHook(packageEvent("parallel", "onLoad"), seed_forks)
reply(list(words = as.character(getRversion())))
repeat {
  state$line <- NULL
  tryCatch(
    withCallingHandlers(serve(), error = note_line, warning = warn_once),
    error = function(fault) reply(list(words = explain(fault)), failed = TRUE)
  )
}
