import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLUSTER, FACTORS, FORMULAS, NUMBERS, type Estimator } from './regression-data.js';

export interface Timed {
  /** From columns in memory to estimates and their errors. */
  seconds: number;
  /** The same in processor time, which other programs on the machine disturb less. */
  cpuSeconds: number;
  /** Of the whole process, data included. */
  peakGb: number;
  estimates: number[];
  stdErrors: number[];
}

const FUNCTIONS = { linear: 'feols', poisson: 'fepois' };
/** fixest's own, for removing effects. That for the deviance is a hundredth of it. */
const DEFAULT_TOLERANCE = 1e-6;

const listOf = (names: string[]): string => `c(${names.map((name) => `"${name}"`).join(', ')})`;

/** A small fit comes first, so that R's loading of the package's code is not timed. */
const scriptOf = (estimator: Estimator): string => `
library(fixest)
setFixest_nthreads(as.integer(commandArgs(TRUE)[1]))
load <- function(names, type, size) sapply(names, function(name) readBin(name, type, file.size(name) / size), simplify = FALSE)
data <- list2DF(c(load(${listOf(NUMBERS)}, "double", 8), load(${listOf(FACTORS)}, "integer", 4)))
fit <- function(data) coeftable(${FUNCTIONS[estimator]}(${FORMULAS[estimator]}, data, cluster = ~${CLUSTER}, notes = FALSE,
  fixef.tol = as.numeric(commandArgs(TRUE)[2])${estimator === 'poisson' ? ', glm.tol = as.numeric(commandArgs(TRUE)[2]) / 100' : ''}))
invisible(fit(transform(data[1:2000, ], a = a %% 50, b = b %% 20)))
time <- system.time(table <- fit(data))
peak <- as.numeric(gsub("[^0-9]", "", grep("VmHWM", readLines("/proc/self/status"), value = TRUE))) / 1e6
numbers <- function(values) paste(sprintf("%.17g", values), collapse = ",")
cat(sprintf('{"seconds":%f,"cpuSeconds":%f,"peakGb":%f,"estimates":[%s],"stdErrors":[%s]}',
  time[[3]], time[[1]] + time[[2]], peak, numbers(table[, 1]), numbers(table[, 2])))
`;

/** `library` is the R library that holds fixest, and `folder` holds the columns. Needs Linux, for the peak memory. */
export function runFixest(
  library: string,
  folder: string,
  estimator: Estimator,
  threads: number,
  tolerance = DEFAULT_TOLERANCE,
): Timed {
  writeFileSync(join(folder, 'fit.R'), scriptOf(estimator));
  const env = { ...process.env, R_LIBS: library };
  return JSON.parse(
    execFileSync('Rscript', ['fit.R', String(threads), String(tolerance)], { cwd: folder, env, encoding: 'utf8' }),
  );
}
