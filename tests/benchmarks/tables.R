# Lets a benchmark write its own table in the manual.

# Replaces the table that follows <!-- marker --> in a page of docs/, and prints it. `rows` is a matrix of text.
write_table <- function(benchmarks, page, marker, headings, rows) {
  line <- function(cells) paste("|", paste(cells, collapse = " | "), "|")
  table <- c(line(headings), line(c("---", rep("---:", length(headings) - 1))), apply(rows, 1, line))
  writeLines(c(table, ""))
  path <- file.path(dirname(dirname(benchmarks)), "docs", page)
  lines <- readLines(path)
  start <- match(sprintf("<!-- %s -->", marker), lines)
  end <- start
  while (isTRUE(startsWith(lines[end + 1], "|"))) end <- end + 1
  writeLines(c(head(lines, start), table, tail(lines, -end)), path)
}
