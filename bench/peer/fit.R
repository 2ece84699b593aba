#!/usr/bin/env Rscript
# Usage: fit.R ESTIMATOR SETTINGS.yaml DATA...   (DATA: a folder of long tables, or a year,catch,cpue file)
# Prints a JSON line per data set, shaped as that of `seatrial fit --json`, plus `seconds`: fit (taping and nlminb) and se (sdreport).
# Needs Debian's r-cran-tmb, r-cran-rcppeigen, r-cran-yaml, r-cran-jsonlite and r-base-dev. The first call compiles for a minute.
suppressMessages(library(TMB))
args <- commandArgs(TRUE)
here <- dirname(normalizePath(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))))

load_models <- function() {
  source <- file.path(here, "models.cpp")
  cache <- file.path(dirname(tempdir()), paste0("tmb-peer-", tools::md5sum(source)))
  library <- dynlib(file.path(cache, "models"))
  if (!file.exists(library)) {
    dir.create(cache, showWarnings = FALSE)
    file.copy(source, cache, overwrite = TRUE, copy.mode = FALSE)
    build <- sprintf("setwd('%s'); TMB::compile('models.cpp', '-O2 -w', framework = 'TMBad', safebounds = FALSE)", cache)
    system2("Rscript", c("-e", shQuote(build)), stdout = FALSE)
  }
  dyn.load(library)
}

or <- function(x, default) if (is.null(x)) default else x
table_of <- function(path, name) read.csv(file.path(path, paste0(name, ".csv")))
grid <- function(value, rows, row_levels, cols, col_levels) {
  out <- matrix(0, length(row_levels), length(col_levels))
  out[cbind(match(rows, row_levels), match(cols, col_levels))] <- value
  out
}

pella_tomlinson <- function(path, s) {
  if (dir.exists(path)) {
    catch <- aggregate(catch ~ year, table_of(path, "catch"), sum)
    index <- table_of(path, "index")
  } else {
    catch <- read.csv(path)
    index <- na.omit(data.frame(year = catch$year, index = "cpue", value = catch$cpue))
  }
  given <- list(logCmax = or(s$cmax, "estimate"), logShape = or(s$shape, 2), logDepletion = or(s$initialDepletion, 1))
  free <- sapply(given, identical, "estimate")
  start <- Map(function(x, guess) log(if (is.numeric(x)) x else guess), given, c(0.08, 1.8, 0.9))
  list(
    years = catch$year,
    data = list(
      catches = catch$catch, logIndex = log(index$value), indexYear = match(index$year, catch$year) - 1,
      indexId = as.integer(factor(index$index)) - 1, indices = length(unique(index$index)),
      timing = match(or(s$indexTiming, "mid-catch"), c("mid-catch", "year-start", "year-mean")) - 1,
      fox = as.integer(isTRUE(s$shape == 1))
    ),
    parameters = c(list(logK = log(20 * max(catch$catch))), start),
    map = lapply(given[!free], function(x) factor(NA))
  )
}

depletion <- function(path, s) {
  step <- function(month) (month - s$firstMonth) %% 12 + 1
  season <- function(d) d$year - (d$month < s$firstMonth)
  catch <- table_of(path, "catch")
  index <- table_of(path, "index")
  years <- sort(unique(season(catch)))
  outside <- -(step(s$window[1]):step(s$window[2]))
  catches <- grid(catch$catch, season(catch), years, step(catch$month), 1:12)
  values <- grid(index$value, season(index), years, step(index$month), 1:12)
  alpha <- 2 * rowSums(catches) / mean(s$meanMass)
  deviations <- s$model == "f-deviations"
  values[, outside] <- 0
  if (!deviations) catches[, outside] <- 0
  map <- list()
  if (!deviations) map$deviation <- factor(rep(NA, length(catches)))
  if (s$model == "depletion") map$a50 <- map$logWidth <- factor(NA)
  list(
    years = years, map = map,
    data = list(
      catches = catches, index = values, mass = s$meanMass, M = s$naturalMortality / 12,
      catchSd = or(s$catchSd, if (deviations) 0.05 else 0.2), indexSd = or(s$indexSd, 0.2),
      deviationSd = or(s$deviationSd, 1), selective = as.integer(s$model != "depletion")
    ),
    parameters = list(
      logAlpha = log(alpha), logF = rep(log(0.3), length(years)), logQ = log(max(values) / max(alpha)),
      a50 = 5, logWidth = 1, deviation = 0 * catches
    )
  )
}

catchem <- function(path, s) {
  catch <- table_of(path, "catch")
  index <- table_of(path, "index")
  samples <- table_of(path, "ages")
  years <- min(catch$year):max(catch$year)
  ages <- s$ages[1]:s$ages[2]
  fleets <- names(s$fleets)
  catches <- grid(catch$catch, catch$year, years, catch$fleet, fleets)
  block <- 0 * catches
  slots <- NULL
  for (g in seq_along(fleets)) {
    fleet <- s$fleets[[g]]
    blocks <- or(fleet$blocks, list(list(from = years[1])))
    block[, g] <- NROW(slots) - 1 + findInterval(years, sapply(blocks, `[[`, "from"))
    for (b in blocks) {
      range <- or(b$ages, or(fleet$ages, s$ages))
      slots <- rbind(slots, ifelse(ages < range[1] | ages > range[2], -2, ifelse(ages == fleet$referenceAge, -1, 0)))
    }
  }
  free <- sum(slots == 0)
  slots[slots == 0] <- seq_len(free) - 1
  rows <- (match(samples$year, years) - 1) * length(fleets) + match(samples$fleet, fleets)
  counts <- grid(samples$count, rows, seq_along(catches), samples$age, ages)
  level <- log(4 * mean(rowSums(catches)))
  list(
    years = years, map = list(),
    data = list(
      M = rep_len(s$naturalMortality, length(ages)), catches = catches, block = block, selSlot = slots,
      fSlot = ifelse(catches > 0, cumsum(catches > 0) - 1, -1),
      counts = counts * pmin(1, or(s$maxSampleSize, 200) / rowSums(counts)),
      index = grid(index$value, index$year, years, index$index, names(s$indices)),
      indexFleet = sapply(s$indices, function(i) or(if (!is.null(i$fleet)) match(i$fleet, fleets), 0) - 1),
      indexSel = t(sapply(s$indices, function(i) as.numeric(or(i$selectivity, 0 * ages)))),
      timing = sapply(s$indices, function(i) or(i$timing, 0.5)),
      catchCv = s$catchCv, indexSd = sqrt(log(1 + s$indexCv^2))
    ),
    parameters = list(
      logInitial = level - 0.25 * (ages - ages[1]), logRecruits = rep(level, length(years) - 1),
      logF = rep(-3, sum(catches > 0)), logSel = rep(-0.5, free)
    )
  )
}

fit <- function(estimator, problem) {
  clock <- function() as.numeric(Sys.time())
  began <- clock()
  model <- MakeADFun(c(list(model = estimator), problem$data), problem$parameters, problem$map, DLL = "models", silent = TRUE)
  best <- suppressWarnings(nlminb(model$par, model$fn, model$gr, control = list(iter.max = 5000, eval.max = 10000)))
  fitted <- clock()
  report <- sdreport(model, best$par)
  seconds <- list(fit = fitted - began, se = clock() - fitted)
  parts <- split(data.frame(estimate = unname(report$value), se = report$sd), names(report$value))
  single <- sapply(parts, nrow) == 1
  list(
    estimator = estimator, status = if (best$convergence == 0 && report$pdHess) "converged" else "not-converged",
    objective = best$objective, maxGradient = max(abs(model$gr(best$par))), parameters = length(best$par),
    quantities = lapply(parts[single], as.list),
    series = lapply(parts[!single], function(part) data.frame(year = problem$years, part, row.names = NULL)),
    seconds = seconds
  )
}

load_models()
settings <- yaml::read_yaml(args[2])
prepare <- get(sub("-", "_", args[1]))
for (path in args[-(1:2)])
  cat(jsonlite::toJSON(fit(args[1], prepare(path, settings)), auto_unbox = TRUE, digits = I(10)), "\n", sep = "")
