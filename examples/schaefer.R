# An outside assessment in base R: Schaefer's model with a known growth rate, fitted to one index.
folder <- tail(commandArgs(trailingOnly = TRUE), 1)
read <- function(name) read.csv(file.path(folder, name))
settings <- read("settings.csv")
r <- as.numeric(settings$value[settings$name == "r"])
index <- read("index.csv")
catches <- with(read("catch.csv"), tapply(catch, year, sum))
stopifnot(length(r) == 1, !anyNA(catches), length(unique(index$index)) <= 1)
years <- as.integer(names(catches))
years <- c(years, max(years) + 1L)

biomass_under <- function(K) {
  step <- function(B, C) max(1e-6 * K, B + r * B * (1 - B / K) - C)
  Reduce(step, catches, K, accumulate = TRUE)
}
misfit <- function(log_K) {
  B <- biomass_under(exp(log_K))
  t <- match(index$year, years)
  log_ratios <- log(2 * index$value / (B[t] + B[t + 1]))
  sum((log_ratios - mean(log_ratios))^2)
}

grid <- log(max(catches)) + seq(0, log(1000), length.out = 101)
best <- which.min(sapply(grid, misfit))
if (best %in% c(1, length(grid))) {
  cat('{"status": "on-bound", "message": "K is at the end of its range"}\n')
  quit()
}
fit <- optimize(misfit, grid[best + c(-1, 1)], tol = 1e-9)
K <- exp(fit$minimum)

quantities <- sprintf('"%s": {"estimate": %.15g}', c("K", "bmsy", "msy"), c(K, K / 2, r * K / 4))
biomass <- sprintf('{"year": %d, "estimate": %.15g}', years, biomass_under(K))
cat(sprintf(
  '{"status": "converged", "objective": %.15g, "quantities": {%s}, "series": {"biomass": [%s]}}\n',
  fit$objective, toString(quantities), toString(biomass)
))
