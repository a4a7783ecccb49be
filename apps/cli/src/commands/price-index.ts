import { PERIOD_UNITS } from '@modeshare/calendar';
import { INDEX_CHOICES as CHOICES } from '@modeshare/contracts';
import { assertInput } from '@modeshare/diagnostics';
import { INDEX_ROLES, parseAmount } from '@modeshare/studies';
import {
  assumeOption,
  DEFAULT_OUT,
  withReadOptions,
  withRunOptions,
  withTripOptions,
  type RunFlags,
} from '../options.js';
import { Command, Option } from '../parser.js';
import { collectNames, flag, wholeNumber } from '../quantities.js';
import { runCommand } from '../run-command.js';

type IndexFlags = RunFlags & Partial<Record<(typeof INDEX_ROLES)[number], string | string[]>>;

const NOTES = `Methods:
  unit-value
  ${CHOICES.bilateral.join(', ')}     against the first period, or with --chain
  ${CHOICES.multilateral.join(', ')}     over all periods, or with --window
  ${CHOICES.hedonic.join(', ')}     adjusted for quality
  paper     the unit value and those four, with the paper's simulated likelihood`;

const EXAMPLES = [
  'index prices.csv --method fisher,geks --chain',
  'index prices.csv --method geks --window 13 --published last-month/indexes.csv',
  'index --trips trips/ --products pair --period month',
];

export function indexCommand(): Command {
  const command = new Command('index')
    .description('say whether prices rose, or only quality')
    .argument('[file]', 'a table of period, product, price and quantity, with any characteristics')
    .option('--method <a,b>', 'the indexes (default: those that suit the data)', (text, before) =>
      before ? `${before},${text}` : text,
    )
    .option('--chain', 'compare each period with the one before, not the first')
    .option('--window <periods>', 'a rolling window, such as 13', wholeNumber(2, 100_000))
    .addOption(new Option('--splice <kind>', 'how windows are joined (default: mean)').choices(CHOICES.splice))
    .addOption(
      new Option('--period <unit>', 'what dates are grouped into (default for trips: week)').choices(PERIOD_UNITS),
    )
    .option(
      '--characteristics <a,b>',
      'columns that say what a buyer gets (default: distance, duration, wait, surge_trips)',
      collectNames,
    )
    .option('--pricing <a,b>', 'columns that move the price and are not quality (default: multiplier)', collectNames)
    .option('--published <file>', 'the indexes.csv of an earlier run, whose values stay as they are')
    .option('--revise', 'compute every period anew, whatever was published')
    .optionsGroup('From trip records, in place of a table:')
    .option('--trips <files...>', 'trip records with fares; or a folder of them')
    .option('--quotes <files...>', 'the multipliers that the apps offered')
    .option('--zones <file>', 'shapes, for trips that have coordinates')
    .addOption(
      new Option(
        '--products <kind>',
        'modes, or modes between two zones (default: mode, if there are several)',
      ).choices(CHOICES.products),
    );
  withTripOptions(command)
    .optionsGroup('The learning model:')
    .option('--reference <product>', 'the one whose quality is known (default: a taxi, or the largest at first)')
    .option('--market-size <n>', 'all who could buy: in an hour for trips, and else in a period', flag(parseAmount))
    .addOption(assumeOption());
  return withReadOptions(withRunOptions(command))
    .notes(NOTES)
    .examples(...EXAMPLES)
    .action(priceIndex);
}

function priceIndex(file: string | undefined, flags: IndexFlags): Promise<void> {
  assertInput(!file !== !flags.trips, 'Give a table of prices and quantities, or --trips, and not both.');
  const paths = Object.fromEntries(INDEX_ROLES.map((role) => [role, flags[role]]));
  return runCommand('index', { ...paths, file }, { out: DEFAULT_OUT, ...flags });
}
