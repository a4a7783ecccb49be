import type { RegressSettings, RegressSummary } from '@modeshare/contracts';
import { count } from '@modeshare/diagnostics';
import { checkBootstrap, ESTIMATORS, MAX_DRAWS, MIN_DRAWS, parseRegression, VCOVS } from '@modeshare/econometrics';
import { Command, Option } from 'commander';
import { bootstrapLines, coefficientLines, figure, testLines } from '../estimate-tables.js';
import { DEFAULT_OUT, withReadOptions, withRunOptions, type RunFlags } from '../options.js';
import { wholeNumber } from '../quantities.js';
import { runCommand } from '../run-command.js';
import { aligned } from '../terminal.js';

interface RegressFlags extends RunFlags, Partial<RegressSettings> {
  formula: string;
  bootstrap?: number;
}

const HELP = `
Terms:
  log(x)  x^2  I(a / b)  a:b  a*b  i(category)  i(year, ref = 2019)  \`a name with spaces\`

Examples:
  modeshare regress rides.csv --formula 'log(rides) ~ log(fare) + rain | route + month' --cluster route
  modeshare regress rides.csv --formula 'log(rides) ~ rain | route[t] | log(fuel) ~ log(crude)'
  modeshare regress survey.csv --formula 'chosen ~ cost + i(mode) | person' --estimator conditional-logit`;

export function regressCommand(): Command {
  const command = new Command('regress')
    .description('fit a regression to a table: fixed effects, instruments, clustered errors, choice models')
    .argument('<file>', 'a table: CSV, xlsx or Parquet')
    .requiredOption('--formula <formula>', 'y ~ x1 + x2 | effect1 + effect2[trend] | endogenous ~ z1 + z2')
    .addOption(new Option('--vcov <kind>', 'standard errors (default: iid; hetero for gmm)').choices(VCOVS))
    .option('--cluster <a,b>', 'cluster the errors by one or two columns', collectNames)
    .option(
      '--bootstrap <draws>',
      'also give errors and intervals from so many resamples',
      wholeNumber(MIN_DRAWS, MAX_DRAWS),
    )
    .option('--weights <column>', 'weight the rows')
    .addOption(new Option('--estimator <name>', 'linear is OLS or 2SLS').choices(ESTIMATORS).default('linear'));
  return withReadOptions(withRunOptions(command))
    .addHelpText('after', HELP)
    .action((file: string, flags: RegressFlags) => {
      const {
        formula,
        estimator = '',
        vcov = '',
        cluster = [],
        weights = '',
        bootstrap = 0,
        out = DEFAULT_OUT,
      } = flags;
      const settings = { formula, estimator, vcov, cluster, weights };
      // A slip in the formula should not wait for a large file to be sent.
      const regression = parseRegression(settings);
      if (bootstrap > 0) checkBootstrap(regression, bootstrap);
      return runCommand(
        { kind: { $case: 'regress', value: { settings, bootstrap } }, paths: { file }, out, describe },
        flags,
      );
    });
}

function collectNames(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').map((name) => name.trim())];
}

function describe(summary: RegressSummary): string {
  const { method, outcome, n, rowsInFile, effects, weights, bootstrap, marginalEffects = {} } = summary;
  const heading = [
    ['Observations', n === rowsInFile ? count(n) : `${count(n)} of ${count(rowsInFile)}`],
    ['Instrumented', Object.keys(summary.firstStages).join(', ')],
    ['Fixed effects', effects.map(({ name, levels }) => `${name} (${count(levels)})`).join(', ')],
    ['Weights', weights ?? ''],
    ['Standard errors', summary.errors],
  ];
  const slopes = Object.entries(marginalEffects).map(([name, slope]) => [name, figure(slope)]);
  const statistics = Object.values(summary.statistics).map(({ label, value }) => [label, figure(value)]);
  return [
    `${method} of ${outcome}${summary.converged ? '' : ' (NOT CONVERGED)'}\n${aligned(heading.filter(([, value]) => value))}`,
    coefficientLines(summary.coefficients, summary.degreesOfFreedom === undefined ? 'z' : 't'),
    bootstrap && bootstrapLines(summary.coefficients, bootstrap),
    slopes.length > 0 && aligned([['', 'Mean marginal effect'], ...slopes], 1),
    statistics.length > 0 && aligned(statistics, 1),
    Object.keys(summary.tests).length > 0 && testLines(Object.values(summary.tests)),
    summary.notes.join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}
