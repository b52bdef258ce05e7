# Lets a benchmark write its own table in the manual.

# Numbers to so many significant digits. A missing one is an empty cell.
figure <- function(x, digits = 3) {
  ifelse(is.na(x), "", trimws(formatC(signif(x, digits), format = "fg", digits = digits, big.mark = ",")))
}

# Prints a table, and gives its lines. `rows` is a matrix of text.
print_table <- function(headings, rows) {
  line <- function(cells) paste("|", paste(cells, collapse = " | "), "|")
  table <- c(line(headings), line(c("---", rep("---:", length(headings) - 1))), apply(rows, 1, line))
  writeLines(c(table, ""))
  invisible(table)
}

# Replaces the table that follows <!-- marker --> in a page of docs/, and prints it. A part of a table is only printed.
write_table <- function(benchmarks, page, marker, headings, rows, whole = TRUE) {
  if (is.null(rows)) {
    return(invisible())
  }
  table <- print_table(headings, rows)
  if (whole) {
    path <- file.path(dirname(dirname(benchmarks)), "docs", page)
    lines <- readLines(path)
    start <- match(sprintf("<!-- %s -->", marker), lines)
    end <- start
    while (isTRUE(startsWith(lines[end + 1], "|"))) end <- end + 1
    writeLines(c(head(lines, start), table, tail(lines, -end)), path)
  }
}
