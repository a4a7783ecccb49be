import { assertInput } from '@modeshare/diagnostics';
import { CITY_ROLES, parseAmount, parseFraction, parsePeak } from '@modeshare/studies';
import { assumeOption, type RunFlags } from './options.js';
import { Command, Option } from './parser.js';
import { flag } from './quantities.js';

const FILES = ['network', ...CITY_ROLES] as const;

/** The flags of every study of a city. */
export type CityFlags = RunFlags & Partial<Record<(typeof FILES)[number], string>>;

export function cityCommand(name: string, description: string): Command {
  return new Command(name)
    .description(description)
    .requiredOption('--network <file>', 'streets: OpenStreetMap, GMNS, or a GIS layer such as city.gpkg:roads')
    .option('--od <file>', "trips between zones, by mode; without it, assumed from the zones' residents and jobs")
    .addOption(
      new Option(
        '--origins <file>',
        "in place of --od: each zone's trips or residents, with no destinations",
      ).conflicts('od'),
    )
    .option('--zones <file>', "zones: polygons or points; without it, the trips' ids name nodes of the network")
    .option('--existing-lanes <file>', 'lanes and tracks that the city has, if the streets do not show them')
    .addOption(assumeOption());
}

export function withCityData(command: Command): Command {
  return command
    .optionsGroup("The city's own data:")
    .option('--counts <file>', 'traffic counts: points or lines, hourly or daily')
    .option('--times <file>', 'observed driving times: of routes, or of trips such as those of taxis')
    .option('--routes <file>', 'the lines that --times names, if it has none of its own')
    .option('--widths <file>', "carriageways' widths, by the id of a way")
    .option('--traits <file>', "zones' income, car ownership, population, points of interest and stations")
    .option('--elevations <file>', 'a terrain raster, contours or spot heights')
    .option('--transit <feed>', 'a GTFS feed, for the times of those who neither cycle nor drive')
    .option('--rides <file>', "bike-share trips, to show where each zone's cyclists go")
    .option('--peak <from-to>', 'the hours to take from those files (default: 7-10)', flag(parsePeak))
    .option('--hold-out <share>', 'timed routes that only test the fit (default: 30%)', flag(parseFraction))
    .addOption(
      new Option('--method <name>', "paper is the paper's own, for congestion and for a plan (default: exact)").choices(
        ['exact', 'paper'],
      ),
    )
    .option('--lambda <a,b>', "for the paper's method, penalties to choose among (default: 100,500,2500)", (text) =>
      text.split(',').map(flag(parseAmount)),
    )
    .addOption(
      new Option('--instruments <family>', 'for mode choice (default: each that the data allow)').choices([
        'ring',
        'hausman',
        'network',
      ]),
    );
}

/** By role. */
export function cityFilesOf(flags: CityFlags, hasOwnMethod = false): Record<string, string | undefined> {
  const { od, origins, zones, counts, times } = flags;
  assertInput(
    od || origins || zones,
    'Give the trips with --od, or with --origins if only those are known; or give --zones with their residents.',
  );
  assertInput(
    !((flags.method && !hasOwnMethod) || flags.lambda) || counts || times,
    '--method and --lambda need --counts.',
  );
  assertInput(flags.holdOut === undefined || times, '--hold-out needs --times.');
  return Object.fromEntries(FILES.map((role) => [role, flags[role]]));
}
