import { assertInput } from '@modeshare/diagnostics';
import { parseNumber, RIDE_HAIL_ROLES } from '@modeshare/studies';
import {
  assumeOption,
  DEFAULT_OUT,
  withReadOptions,
  withRunOptions,
  withTripOptions,
  type RunFlags,
} from '../options.js';
import { Command } from '../parser.js';
import { collectNamed, collectNames, flag } from '../quantities.js';
import { runCommand } from '../run-command.js';

type RideHailFlags = RunFlags & Partial<Record<(typeof RIDE_HAIL_ROLES)[number], string | string[]>>;

const NOTES = `A FILE is a file's name, in which * stands for anything.`;

const EXAMPLES = [
  'ridehail --trips fhvhv_tripdata_2024-*.parquet --zones taxi_zones.zip --reference Uber',
  'ridehail --trips trips/ --zones taxi_zones.zip --assume carShare=15% --fee 2.75',
];

export function rideHailCommand(): Command {
  const number = flag(parseNumber);
  const command = new Command('ridehail')
    .description('say how riders trade fare against waiting, and what they gain from taxis and apps')
    .option('--trips <files...>', 'trip or pick-up records of taxis and apps; or a folder of them')
    .option('--quotes <files...>', 'the fares, multipliers and waits that the apps offered')
    .option('--survey <files...>', 'a sample of app trips, by which to divide pick-ups among services and destinations')
    .option('--zones <file>', 'shapes or centres, with any boroughs')
    .option('--areas <file>', 'a table that gives zones their area, district or borough')
    .option('--weather <file>', 'hourly or daily rain')
    .option('--transit <files...>', 'minutes by transit between zones, or GTFS feeds')
    .option('--taxi-waits <file>', 'minutes to hail a taxi if there were no apps, by zone or hour')
    .option('--market-sizes <file>', 'travellers an hour by all modes, between zones');
  withTripOptions(command)
    .option('--pickup-zone <file=zone>', 'the pick-up zone of a FILE that names none (repeatable)', collectNamed)
    .option('--reference <service>', 'the one that the others are compared with (default: Taxi, or the busiest)')
    .option('--luxury <a,b>', 'the luxury services (default: by their names)', collectNames)
    .option('--large <a,b>', 'the services with large cars (default: by their names)', collectNames)
    .option('--robustness', "also estimate the splits of the paper's §5.2")
    .addOption(assumeOption())
    .optionsGroup('Your own scenario:')
    .option('--fee <money>', 'on each app trip', number)
    .option('--taxi-fee <money>', 'on each taxi trip', number)
    .option('--surge-cap <multiplier>', 'the highest that the apps may charge', number)
    .option('--extra-wait <minutes>', 'on each app trip', number);
  return withReadOptions(withRunOptions(command))
    .notes(NOTES)
    .examples(...EXAMPLES)
    .action(rideHail);
}

function rideHail(flags: RideHailFlags): Promise<void> {
  assertInput(flags.trips || flags.quotes, 'Give --trips, --quotes, or both.');
  return runCommand('ridehail', Object.fromEntries(RIDE_HAIL_ROLES.map((role) => [role, flags[role]])), {
    out: DEFAULT_OUT,
    ...flags,
  });
}
