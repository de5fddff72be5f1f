# Writes a row for each fit and tolerance: the objective, nlminb's seconds, MakeADFun's seconds.
library(TMB)
compile("assessment.cpp", flags = "-O2")
dyn.load(dynlib("assessment"))

table_of <- function(name) unname(as.matrix(read.table(paste0(name, ".txt"))))
now <- function() as.numeric(Sys.time())
ages <- table_of("ages")
penalties <- table_of("penalties")
years <- table_of("years")
sampled <- table_of("sampled")
log_total <- table_of("log_total")
aged <- table_of("aged")
starts <- table_of("starts")
sigma <- c(table_of("sigma"))
bound <- c(table_of("bound"))
tolerances <- c(table_of("tolerances"))
years_per_replicate <- nrow(aged) * length(years) / nrow(starts)

fits <- NULL
for (index in seq_len(nrow(starts)) - 1) {
  known <- years[index %% length(years) + 1]
  rows <- index %/% length(years) * years_per_replicate + seq_len(known)
  start <- starts[index + 1, seq_len(nrow(penalties) + 2 * known)]
  data <- list(
    natural_mortality = ages[, 1], catch_weight = ages[, 2], sigma = sigma, penalties = penalties,
    fished = sampled[rows, 1], log_total = log_total[rows, ], aged = aged[rows, ],
    peak_age = bound[1], log_highest_f = bound[2], bound_precision = bound[3]
  )
  started <- now()
  model <- MakeADFun(data, list(theta = start), DLL = "assessment", silent = TRUE)
  taping <- now() - started
  for (tolerance in tolerances) {
    control <- list(rel.tol = tolerance, iter.max = 2000, eval.max = 4000)
    started <- now()
    found <- nlminb(start, model$fn, model$gr, control = control)
    fits <- rbind(fits, c(found$objective, now() - started, taping))
  }
}
write.table(fits, "fits.txt", row.names = FALSE, col.names = FALSE)
