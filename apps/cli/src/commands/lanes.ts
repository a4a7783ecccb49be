import { assertInput } from '@modeshare/diagnostics';
import {
  parseAmount,
  parseBudgets,
  parseDuration,
  parseFraction,
  parseFractions,
  parseMoney,
  PLAN_ROLES,
  REVIEW_ROLES,
  type Money,
} from '@modeshare/studies';
import { cityCommand, cityFilesOf, withCityData, type CityFlags } from '../city-options.js';
import { DEFAULT_OUT, dispersionOption, withReadOptions, withRunOptions } from '../options.js';
import type { Command } from '../parser.js';
import { collect, collectNamed, collectNames, flag, wholeNumber } from '../quantities.js';
import { runCommand } from '../run-command.js';

const FILES = ['lanes', ...PLAN_ROLES, ...REVIEW_ROLES] as const;
type LaneFlags = CityFlags & Partial<Record<(typeof FILES)[number], string>>;

const CITY = '--network city.osm.pbf --zones zones.geojson --od od.csv';
const PLAN_EXAMPLES = [
  `plan ${CITY} --budget 25km --max-delay 10%`,
  `plan ${CITY} --budget 25km,10km,50km --max-delay 10%,5% --robustness`,
  `plan ${CITY} --budget £20m --cost all=800k --max-delay 10% --group "income<25000" --min-group-share 30%`,
];

export function planCommand(): Command {
  const command = cityCommand('plan', "choose the bike lanes that bring most cyclists, within a cap on drivers' delay")
    .optionsGroup('Limits. With lists, the plan is that of the first of each, and the rest give a frontier:')
    .requiredOption(
      '--budget <a,b>',
      'length of new lanes, such as 25km or 15mi, or money, such as £20m',
      flag(parseBudgets),
    )
    .option('--max-delay <a,b>', 'the most that any journey by car may slow, such as 10%', flag(parseFractions))
    .option(
      '--max-total-delay <share>',
      'the most that the time spent by all drivers may rise; it falls as people stop driving',
      flag(parseFraction),
    )
    .option('--min-group-share <share>', 'the share of the new cyclists that --group must have', flag(parseFraction))
    .option('--cost <class=money>', 'of a kilometre on a class of road, or on all (repeatable)', collectCosts)
    .option('--projects <file>', 'your own candidates, as lines with any names and costs')
    .option('--must <file>', 'lines that must get a lane')
    .option('--must-not <file>', 'lines that must not')
    .option('--must-street <name>', 'a street that must get a lane (repeatable)', collect)
    .option('--must-not-street <name>', 'one that must not (repeatable)', collect)
    .optionsGroup('The search:')
    .option('--phases <n>', 'of the build order (default: 3)', wholeNumber(1, 20))
    .option('--effort <x>', 'try this many times as many plans (default: 1)', flag(parseAmount))
    .option('--starts <n>', 'searches for each setting, each a job of its own (default: 1)', wholeNumber(1, 100))
    .option('--pieces <n>', 'for --method paper: of each linearised term (default: 15)', wholeNumber(2, 200))
    .option('--time-limit <time>', 'for --method paper (default: 60s)', flag(parseDuration));
  return withReview(command)
    .examples(...PLAN_EXAMPLES)
    .action(plan);
}

function plan(flags: LaneFlags): Promise<void> {
  assertInput(
    flags.method === 'paper' || !(flags.pieces || flags.timeLimit),
    '--pieces and --time-limit are for --method paper.',
  );
  return runCommand('plan', { ...cityFilesOf(flags, true), ...filesOf(flags) }, { out: DEFAULT_OUT, ...flags });
}

export function evaluateCommand(): Command {
  const command = cityCommand('evaluate', 'say what a given set of new lanes would do')
    .requiredOption('--lanes <file>', "the new lanes, as lines: a plan's plan.geojson, or your own")
    .addOption(dispersionOption());
  return withReview(command)
    .examples(`evaluate ${CITY} --lanes plan.geojson --compare theirs.geojson`)
    .action((flags: LaneFlags) =>
      runCommand('evaluate', { ...cityFilesOf(flags), ...filesOf(flags) }, { out: DEFAULT_OUT, ...flags }),
    );
}

function withReview(command: Command): Command {
  command
    .optionsGroup('Who gains, and how sure it is:')
    .option('--attributes <file>', "a table of the zones' attributes, such as income or car ownership")
    .option('--by <a,b>', 'columns to give the gains by: of --attributes, else --traits, else --zones', collectNames)
    .option('--group <rule>', 'zones whose share of the gain is to be given, as in "income<25000"')
    .option('--street <name>', 'list the pairs of zones that use this street (repeatable)', collect)
    .option('--compare <file>', 'other lanes, to show beside these')
    .option('--draws <n>', 'draws of the parameters, each a job of its own', wholeNumber(2, 1000))
    .option('--robustness', 'also test under other parameters and behaviour, and under 20 draws');
  return withReadOptions(withRunOptions(withCityData(command)));
}

const filesOf = (flags: LaneFlags): Record<string, string | undefined> =>
  Object.fromEntries(FILES.map((role) => [role, flags[role]]));

function collectCosts(text: string, before: Record<string, Money> = {}): Record<string, Money> {
  const [[name, written]] = Object.entries(collectNamed(text));
  return { ...before, [name]: flag(parseMoney)(written) };
}
