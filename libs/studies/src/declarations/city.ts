// What the three studies of a city share, and the one that only estimates its model.
import type { Peak } from '@modeshare/contracts';
import { assertInput } from '@modeshare/diagnostics';
import { declareStudy, input, setting, under, type Fields, type Given } from '../declaration.js';
import { parseFraction, parsePeak } from '../quantities.js';
import { commaList, measure, number, oneOf, wholeNumber, type ValueType } from '../value-types.js';
import { assume, READ_SETTINGS, seed } from './shared.js';

export const OWN_DATA = "The city's own data:";
export const MODE_CHOICE_INSTRUMENTS = ['ring', 'hausman', 'network'] as const;
const MOST_LAMBDAS = 20;

export const CITY_INPUTS = {
  network: input('Streets', 'streets: OpenStreetMap, GMNS, or a GIS layer such as city.gpkg:roads', {
    isRequired: true,
    kind: 'streets',
  }),
  zones: input(
    'Zones',
    "areas or points; without them, the trips' ids name nodes of the network, or with no trips, zones are made",
    { kind: 'zones' },
  ),
  od: input(
    'Trips between zones',
    'trips by mode, as a list or a matrix; without it, assumed from residents and jobs',
    {
      kind: 'trips',
    },
  ),
  origins: input('Trips by origin', "in place of --od: each zone's trips or residents, with no destinations"),
  population: input(
    'Population',
    'in place of --od: a grid, areas or points with residents, and any jobs and schools; without it, estimated from the map',
  ),
  boundary: input('Boundary', 'polygons of the area to study, to which a much larger network is cut'),
  existingLanes: input('Existing lanes', 'lanes and tracks that the city has, if the streets do not show them', {
    kind: 'existing lanes',
  }),
  base: input(
    'Corrections and committed schemes',
    'corrections to the streets, and schemes that will be built anyway, as one layer',
  ),
  ...under(OWN_DATA, {
    counts: input('Traffic counts', 'counts of motor traffic, cyclists or both: points or lines, hourly or daily', {
      kind: 'counts',
    }),
    cycleCounts: input(
      'Counts of cyclists',
      "more counts of cyclists, such as counters' exports, beside any in --counts",
      { kind: 'counts' },
    ),
    checkCounts: input('Counts to test the fit', 'more counts, which the model is tested against and never fitted to', {
      kind: 'counts',
    }),
    countSites: input(
      'Places of counters',
      'the places of the sites that counts name, if they have none of their own',
      { needs: '--counts or --check-counts' },
    ),
    times: input('Observed driving times', 'observed driving times: of routes, or of trips such as those of taxis'),
    routes: input('The routes that were timed', 'the lines that --times names, if it has none of its own'),
    widths: input('Widths', "carriageways' widths, by the id of a way"),
    traits: input('Zones’ traits', "zones' income, car ownership, population, points of interest and stations"),
    elevations: input(
      'Heights',
      'for gradients: tiles of a terrain model (GeoTIFF, ASCII grid), contours or spot heights',
      { takesMany: true },
    ),
    transit: input(
      'Public transport',
      'GTFS feeds, for the delay to buses and the times of those who neither cycle nor drive',
      {
        kind: 'transit feed',
        takesMany: true,
      },
    ),
    rides: input('Bike-share trips', "bike-share trips, to show where each zone's cyclists go"),
  }),
};

/** With any of these, a study estimates its model first. */
export const EVIDENCE = ['counts', 'cycleCounts', 'times', 'traits', 'elevations', 'transit'] as const;

const hours: ValueType<Peak> = {
  form: 'quantity',
  placeholder: 'from-to',
  parse: parsePeak,
  allows(value): value is Peak {
    const { fromHour, toHour } = Object(value);
    return wholeNumber(0, 23).allows(fromHour) && wholeNumber(fromHour + 1, 24).allows(toHour);
  },
  remedyFor: () => 'Give whole hours, such as 7-10 or 16-19.',
};

const peakFields: Fields<Peak> = {
  write: (peak) => ({ 'calibration.peak': peak }),
  // Some clients fill in an empty message.
  read: (valueAt) =>
    valueAt('calibration.peak.toHour') || valueAt('calibration.peak.fromHour')
      ? valueAt('calibration.peak')
      : undefined,
};

export const CITY_SETTINGS = {
  model: setting(
    oneOf(['full', 'paper']),
    "paper is the paper's own: linear costs, no junctions, and other traffic that cannot reroute",
    { default: 'full' },
  ),
  assume,
  ...under(OWN_DATA, {
    peak: setting(hours, 'the hours to take from counts, times, timetables and rides', {
      default: '7-10',
      needs: '--counts, --check-counts, --times, --transit or --rides',
      field: peakFields,
    }),
    holdOut: setting(measure('share', parseFraction, 0, 1), 'timed routes that only test the fit', {
      default: '30%',
      needs: '--times',
      field: 'calibration.congestion.holdOut',
      zeroCounts: true,
    }),
    method: setting(
      oneOf(['exact', 'paper']),
      "paper is the paper's own estimator of congestion, and implies its model",
      {
        default: 'exact',
        needs: '--counts or --times',
        field: 'calibration.congestion.method',
      },
    ),
    lambda: setting(commaList(number(0)), "for the paper's method, penalties to choose among (default: 100,500,2500)", {
      needs: '--counts and --method paper',
      field: 'calibration.congestion.lambdas',
    }),
    instruments: setting(oneOf(MODE_CHOICE_INSTRUMENTS), 'for mode choice (default: each that the data allow)', {
      needs: 'data to estimate mode choice from, such as --traits',
      field: 'calibration.instruments',
    }),
  }),
  seed,
  ...READ_SETTINGS,
};

export function checkCity({
  od,
  origins,
  zones,
  traits,
  times,
  routes,
  lambda = [],
}: Given<typeof CITY_INPUTS, Pick<typeof CITY_SETTINGS, 'lambda'>>): void {
  assertInput(!(od && origins), 'Give the trips with --od, or else with --origins if only those are known.');
  assertInput(od || origins || zones || !traits, 'Traits are of zones: give those with --zones.');
  assertInput(times || !routes, 'The routes need their times: give those with --times.');
  assertInput(
    lambda.length <= MOST_LAMBDAS && !lambda.includes(0),
    `Give at most ${MOST_LAMBDAS} values of --lambda, each above 0.`,
  );
}

export const CITY_EXAMPLE = '--network city.osm.pbf --zones zones.geojson --od od.csv';

export const calibrate = declareStudy({
  description: "estimate congestion and mode choice from a city's own data",
  examples: [`calibrate ${CITY_EXAMPLE} --counts counts.csv`],
  inputs: CITY_INPUTS,
  settings: CITY_SETTINGS,
  check(given) {
    checkCity(given);
    assertInput(
      EVIDENCE.some((role) => given[role]),
      'Give something to estimate from: --counts, --times or --traits.',
    );
  },
  form: {
    title: 'Calibration',
    question: 'What do the city’s counts and times say of the model?',
    main: ['network', 'zones', 'od', 'counts'],
  },
});
