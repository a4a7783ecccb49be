import { RegressSettings } from '@modeshare/contracts';
import { checkBootstrap, ESTIMATORS, MAX_DRAWS, MIN_DRAWS, parseRegression, VCOVS } from '@modeshare/econometrics';
import { DEFAULT_OUT, withReadOptions, withRunOptions, type RunFlags } from '../options.js';
import { Command, Option } from '../parser.js';
import { collectNames, wholeNumber } from '../quantities.js';
import { runCommand } from '../run-command.js';

const NOTES = `Terms:
  log(x)  x^2  I(a / b)  a:b  a*b  i(category)  i(year, ref = 2019)  \`a name with spaces\``;

const EXAMPLES = [
  'regress rides.csv --formula "log(rides) ~ log(fare) + rain | route + month" --cluster route',
  'regress rides.csv --formula "log(rides) ~ rain | route[t] | log(fuel) ~ log(crude)"',
  'regress survey.csv --formula "chosen ~ cost + i(mode) | person" --estimator conditional-logit',
];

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
    .notes(NOTES)
    .examples(...EXAMPLES)
    .action((file: string, flags: RunFlags) => {
      // A slip in the formula should not wait for a large file to be sent.
      const regression = parseRegression(RegressSettings.create(flags));
      if (flags.bootstrap) checkBootstrap(regression, flags.bootstrap);
      return runCommand('regress', { file }, { out: DEFAULT_OUT, ...flags });
    });
}
