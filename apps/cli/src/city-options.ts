import { Calibration, type Peak } from '@modeshare/contracts';
import { InputError } from '@modeshare/diagnostics';
import { Command, InvalidArgumentError, Option } from 'commander';
import { assumeOption, type RunFlags } from './options.js';
import { parseAmount, parseFraction } from './quantities.js';

const FILES = [
  'network',
  'od',
  'origins',
  'zones',
  'widths',
  'rides',
  'counts',
  'times',
  'routes',
  'traits',
  'elevations',
] as const;

/** The flags of every study of a city. */
export interface CityFlags extends RunFlags, Partial<Record<(typeof FILES)[number], string>> {
  method?: string;
  lambda?: number[];
  holdOut?: number;
  peak?: Peak;
  instruments?: string;
}

export function cityCommand(name: string, description: string): Command {
  return new Command(name)
    .description(description)
    .requiredOption('--network <file>', 'streets: OpenStreetMap (PBF or XML), GeoJSON or a shapefile')
    .option('--od <file>', 'trips between zones, by mode')
    .addOption(
      new Option('--origins <file>', "in place of --od: each zone's trips, with no destinations").conflicts('od'),
    )
    .option('--zones <file>', "zones: polygons or points; without it, the trips' ids name nodes of the network")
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
    .option('--elevations <file>', 'spot heights')
    .option('--rides <file>', "bike-share trips, to show where each zone's cyclists go")
    .option('--peak <from-to>', 'the hours to take from those files (default: 7-10)', parsePeak)
    .option('--hold-out <share>', 'timed routes that only test the fit (default: 30%)', parseFraction)
    .addOption(new Option('--method <name>', 'for congestion (default: exact)').choices(['exact', 'paper']))
    .option('--lambda <list>', "for the paper's method, penalties to choose among (default: 100,500,2500)", (text) =>
      text.split(',').map(parseAmount),
    )
    .addOption(
      new Option('--instruments <family>', 'for mode choice (default: each that the data allow)').choices([
        'ring',
        'hausman',
        'network',
      ]),
    );
}

export function cityOf(flags: CityFlags): { paths: Record<string, string | undefined>; calibration: Calibration } {
  const { method, lambda: lambdas, holdOut, peak, instruments } = flags;
  if (!flags.od && !flags.origins)
    throw new InputError('Give the trips with --od, or with --origins if only those are known.');
  if ((method || lambdas) && !flags.counts && !flags.times)
    throw new InputError('--method and --lambda need --counts.');
  if (holdOut !== undefined && !flags.times) throw new InputError('--hold-out needs --times.');
  return {
    paths: Object.fromEntries(FILES.map((role) => [role, flags[role]])),
    calibration: Calibration.create({ congestion: { method, lambdas, holdOut }, peak, instruments }),
  };
}

function parsePeak(text: string): Peak {
  const [, fromHour, toHour] = (/^(\d+)-(\d+)$/.exec(text) ?? []).map(Number);
  if (!(fromHour < toHour && toHour <= 24)) throw new InvalidArgumentError('Give whole hours, such as 7-10 or 16-19.');
  return { fromHour, toHour };
}
