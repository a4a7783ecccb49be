import { FUEL_CHOICES as CHOICES } from '@modeshare/contracts';
import { assertInput } from '@modeshare/diagnostics';
import { FUEL_ROLES, parseNumber } from '@modeshare/studies';
import { assumeOption, DEFAULT_OUT, withReadOptions, withRunOptions, type RunFlags } from '../options.js';
import { Command, Option } from '../parser.js';
import { collect, flag, wholeNumber } from '../quantities.js';
import { runCommand } from '../run-command.js';

type FuelFlags = RunFlags & Partial<Record<(typeof FUEL_ROLES)[number], string | string[]>>;

const EXAMPLES = [
  'fuel --ridership rail.csv --prices gasoline.csv --cpi cpi.csv --from 2001-01 --to 2009-08',
  'fuel --ridership rides.csv --traffic cars.csv --routes routes.csv --prices gasoline.csv --fuel-tax 0.5',
];

export function fuelCommand(): Command {
  const number = flag(parseNumber);
  const command = new Command('fuel')
    .description('say how driving and transit respond to fuel prices and fares, now and in the long run')
    .option('--ridership <files...>', 'riders by station or route: hourly, daily or monthly')
    .option('--traffic <files...>', 'vehicles by counter, in any of the same forms')
    .requiredOption('--prices <file>', 'the price of fuel')
    .option('--cpi <file>', 'a price index, to put prices in real terms')
    .option('--price-instruments <files...>', 'prices that local demand does not move, such as crude oil')
    .option('--series <name>', 'a column or id to read, of files that hold several series (repeatable)', collect)
    .option('--from <month>', 'the first month, such as 2001-01')
    .option('--to <month>', 'the last month')
    .optionsGroup('The dynamic model, which needs both counts:')
    .option('--routes <file>', "each route's market size, fuel a trip, and fare")
    .option('--route-units <file>', 'the stations, lines and counters of each route')
    .option('--fares <file>', 'the fare over time')
    .option('--stayers <file>', 'shares who did not switch mode, from a survey')
    .option('--stay-months <n>', 'their horizon, such as 3, 6 or 12 (default: the shortest)', wholeNumber(1, 24))
    .addOption(new Option('--model <name>', 'the one to report first (default: dynamic)').choices(CHOICES.model))
    .addOption(new Option('--expectations <kind>', 'of the price (default: ar)').choices(CHOICES.expectations))
    .addOption(assumeOption())
    .optionsGroup('Your own scenario:')
    .option('--fuel-tax <money>', 'on a unit of fuel', number)
    .option('--fuel-change <share>', 'a lasting change in its price, such as 10%', number)
    .option('--fare-change <share>', 'a lasting change in the fare, such as -20%', number)
    .option('--spike <share>', 'a passing change in the price of fuel', number)
    .option('--spike-months <n>', 'how long that lasts (default: 3)', wholeNumber(1, 240))
    .option('--months <n>', 'how long to follow the scenario (default: 60)', wholeNumber(1, 240));
  return withReadOptions(withRunOptions(command))
    .examples(...EXAMPLES)
    .action(fuel);
}

function fuel(flags: FuelFlags): Promise<void> {
  assertInput(flags.ridership || flags.traffic, 'Give --ridership, --traffic, or both.');
  return runCommand('fuel', Object.fromEntries(FUEL_ROLES.map((role) => [role, flags[role]])), {
    out: DEFAULT_OUT,
    ...flags,
  });
}
