import { BIKE_SHARE_CHOICES as CHOICES } from '@modeshare/contracts';
import { assertInput } from '@modeshare/diagnostics';
import { BIKE_SHARE_ROLES } from '@modeshare/studies';
import { assumeOption, DEFAULT_OUT, withReadOptions, withRunOptions, type RunFlags } from '../options.js';
import { Command, Option } from '../parser.js';
import { wholeNumber } from '../quantities.js';
import { runCommand } from '../run-command.js';

type BikeShareFlags = RunFlags & Partial<Record<(typeof BIKE_SHARE_ROLES)[number], string | string[]>>;

const EXAMPLES = [
  'bikeshare --status station_status_*.jsonl.gz --stations station_information.json',
  'bikeshare --status snapshots/ --places city.osm.pbf --assume stockOutBikes=0 --sites 25',
];

export function bikeShareCommand(): Command {
  const command = new Command('bikeshare')
    .description('say what walking distance and empty stations cost a bike-share system in trips')
    .option('--status <files...>', "stations' counts over time: GBFS, JSON lines or tables; or a folder or zip of them")
    .option('--stations <file>', 'where the stations are, unless the status says')
    .option('--trips <files...>', 'trip records, which show use better than the counts do')
    .option('--weather <file>', 'hourly or daily readings')
    .option('--population <file>', 'residents, by point or area')
    .option('--places <file>', 'points of interest: a table or an OpenStreetMap extract')
    .option('--districts <file>', 'areas that each have their own pattern over the day')
    .option('--changes <file>', 'your own openings and closures, to evaluate')
    .option('--sites <n>', 'new stations to find places for (default: 10)', wholeNumber(0, CHOICES.maxSites))
    .addOption(new Option('--distance <form>', 'of the cost of walking (default: piecewise)').choices(CHOICES.distance))
    .addOption(new Option('--days <which>', 'the days to use (default: all)').choices(CHOICES.days))
    .addOption(
      new Option('--instruments <set>', 'inflow adds the lagged inflow (default: rings)').choices(CHOICES.instruments),
    )
    .option('--robustness', "also estimate each variant of the paper's Tables 6 and 7")
    .addOption(assumeOption());
  return withReadOptions(withRunOptions(command))
    .examples(...EXAMPLES)
    .action(bikeShare);
}

function bikeShare(flags: BikeShareFlags): Promise<void> {
  assertInput(flags.status || flags.trips, 'Give the history with --status, or with --trips if there are only those.');
  return runCommand('bikeshare', Object.fromEntries(BIKE_SHARE_ROLES.map((role) => [role, flags[role]])), {
    out: DEFAULT_OUT,
    ...flags,
  });
}
