import { BIKE_SHARE_CHOICES as CHOICES } from '@modeshare/figures';
import { assertInput } from '@modeshare/diagnostics';
import { declareStudy, input, setting } from '../declaration.js';
import { oneOf, onOrOff, wholeNumber } from '../value-types.js';
import { assume, READ_SETTINGS, seed } from './shared.js';

export const bikeshare = declareStudy({
  description: 'say what walking distance and empty stations cost a bike-share system in trips',
  examples: [
    'bikeshare --status station_status_*.jsonl.gz --stations station_information.json',
    'bikeshare --status snapshots/ --places city.osm.pbf --assume stockOutBikes=0 --sites 25',
  ],
  inputs: {
    status: input(
      'Station history',
      "stations' counts over time: GBFS, JSON lines or tables; or a folder or zip of them",
      {
        kind: 'station status',
        takesMany: true,
      },
    ),
    stations: input('Stations', 'where the stations are, unless the status says', { kind: 'stations' }),
    trips: input('Trips', 'trip records, which show use better than the counts do', {
      kind: 'station trips',
      takesMany: true,
    }),
    weather: input('Weather', 'hourly or daily readings', { kind: 'weather' }),
    population: input('Residents', 'residents, by point or area'),
    places: input('Places', 'points of interest: a table or an OpenStreetMap extract'),
    districts: input('Districts', 'areas that each have their own pattern over the day'),
    network: input('Streets', 'streets to walk along: OpenStreetMap, GMNS, or a GIS layer', { kind: 'streets' }),
    changes: input('Your own changes', 'your own openings and closures, to evaluate'),
  },
  settings: {
    sites: setting(wholeNumber(0, CHOICES.maxSites), 'new stations to find places for', {
      default: '10',
      field: 'bikeshare.sites',
      zeroCounts: true,
      isAlwaysSent: true,
    }),
    moves: setting(wholeNumber(0, CHOICES.maxMoves), 'daily rebalancing moves to suggest', {
      default: '10',
    }),
    method: setting(
      oneOf(CHOICES.method),
      "nested fits substitution to the history; paper is the paper's own plain logit",
      {
        default: 'nested',
      },
    ),
    distance: setting(oneOf(CHOICES.distance), 'the form of the cost of walking', {
      default: 'piecewise',
      field: 'bikeshare.settings.distance',
    }),
    days: setting(oneOf(CHOICES.days), 'the days to use', { default: 'all', field: 'bikeshare.settings.days' }),
    instruments: setting(oneOf(CHOICES.instruments), 'the instruments, of which inflow adds the lagged inflow', {
      default: 'rings',
      field: 'bikeshare.settings.instruments',
    }),
    robustness: setting(onOrOff, "also estimate each variant of the paper's Tables 6 and 7", {
      field: 'bikeshare.robustness',
    }),
    assume,
    seed,
    ...READ_SETTINGS,
  },
  check: ({ status, trips }) =>
    assertInput(status || trips, 'Give the history with --status, or with --trips if there are only those.'),
  form: {
    title: 'Bike-share',
    question: 'How many trips do empty stations cost, and where should new ones go?',
    main: ['status', 'stations', 'weather', 'sites', 'timeZone'],
  },
});
