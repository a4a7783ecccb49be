import { assertInput } from '@modeshare/diagnostics';
import { declareStudy, input, setting, under } from '../declaration.js';
import { parseNumber } from '../quantities.js';
import { commaList, label, mapOf, measure, number, oneOf, onOrOff, text, type ValueType } from '../value-types.js';
import { assume, READ_SETTINGS, seed } from './shared.js';

const MOST_CHANGE = 1e6;
const SCENARIO = 'Your own scenario:';
const DEMAND = 'data from which demand can be estimated';
const WELFARE = 'data in which riders are seen to dislike both fares and waits';

/** For any study of trip records. */
export const RECORD_SETTINGS = {
  service: setting(mapOf('from', text()), 'name the service of a FILE or a base number, or rename one'),
  sampleRate: setting(mapOf('file', measure('rate', parseNumber)), 'the share of all trips that a FILE holds'),
  block: setting(mapOf('name', text('hours')), 'a time block, as in "Morning rush=Mon-Fri 7-10"'),
};

const change = (placeholder: string): ValueType<number> => number(-MOST_CHANGE, MOST_CHANGE, placeholder);

export const ridehail = declareStudy({
  description: 'say how riders trade fare against waiting, and what they gain from taxis and apps',
  examples: [
    'ridehail --trips fhvhv_tripdata_2024-*.parquet --zones taxi_zones.zip --reference Uber',
    'ridehail --trips trips/ --zones taxi_zones.zip --assume carShare=15% --fee 2.75',
    'ridehail --trips trips/ --zones taxi_zones.zip --assume carShare=15% --fees congestion-charge.csv',
  ],
  notes: "A FILE is a file's name, in which * stands for anything.",
  inputs: {
    trips: input('Trip records', 'trip or pick-up records of taxis and apps; or a folder of them', {
      kind: 'ride-hail trips',
      takesMany: true,
    }),
    quotes: input('Quotes', 'the fares, multipliers and waits that the apps offered', {
      kind: 'quotes',
      takesMany: true,
    }),
    survey: input('Survey', 'a sample of app trips, by which to divide pick-ups among services and destinations', {
      takesMany: true,
      needs: DEMAND,
    }),
    zones: input('Zones', 'shapes or centres, with any boroughs'),
    areas: input('Areas', 'a table that gives zones their area, district or borough'),
    weather: input('Rain', 'hourly or daily rain', { needs: DEMAND }),
    transit: input('Transit times', 'minutes by transit between zones, or GTFS feeds', {
      takesMany: true,
      needs: WELFARE,
    }),
    taxiWaits: input('Taxi waits', 'minutes to hail a taxi if there were no apps, by zone or hour', { needs: WELFARE }),
    marketSizes: input('Market sizes', 'travellers an hour by all modes, between zones', { needs: WELFARE }),
    ...under(SCENARIO, {
      fees: input('Fees', 'a table of fees by zone, hour and service, on top of --fee and --taxi-fee', {
        kind: 'fees',
        needs: WELFARE,
      }),
    }),
  },
  settings: {
    service: { ...RECORD_SETTINGS.service, field: 'ridehail.services' },
    sampleRate: { ...RECORD_SETTINGS.sampleRate, field: 'ridehail.sampleRates' },
    block: { ...RECORD_SETTINGS.block, field: 'ridehail.settings.blocks' },
    pickupZone: setting(mapOf('file', label('zone')), 'the pick-up zone of a FILE that names none', {
      field: 'ridehail.pickupZones',
    }),
    reference: setting(
      text('service'),
      'the service that the others are compared with (default: Taxi, or the busiest)',
      {
        field: 'ridehail.settings.reference',
      },
    ),
    luxury: setting(commaList(text()), 'the luxury services (default: by their names)', {
      field: 'ridehail.settings.luxury',
    }),
    large: setting(commaList(text()), 'the services with large cars (default: by their names)', {
      field: 'ridehail.settings.large',
    }),
    method: setting(
      oneOf(['nested', 'paper']),
      "a nested logit, fitted to counts where they are small; or the paper's FG2SLS and plain logit",
      {
        default: 'nested',
        needs: DEMAND,
      },
    ),
    robustness: setting(onOrOff, "also estimate the splits of the paper's §5.2", {
      needs: DEMAND,
      field: 'ridehail.robustness',
    }),
    assume,
    ...under(SCENARIO, {
      fee: setting(change('money'), 'a fee on each app trip', { needs: WELFARE, field: 'ridehail.scenario.fee' }),
      taxiFee: setting(change('money'), 'a fee on each taxi trip', {
        needs: WELFARE,
        field: 'ridehail.scenario.taxiFee',
      }),
      surgeCap: setting(number(0, MOST_CHANGE, 'multiplier'), 'the highest multiplier that the apps may charge', {
        needs: WELFARE,
        field: 'ridehail.scenario.surgeCap',
      }),
      extraWait: setting(change('minutes'), 'a further wait for each app trip', {
        needs: WELFARE,
        field: 'ridehail.scenario.extraWait',
      }),
    }),
    seed,
    ...READ_SETTINGS,
  },
  check({ trips, quotes, surgeCap }) {
    assertInput(trips || quotes, 'Give --trips, --quotes, or both.');
    assertInput(!surgeCap || surgeCap >= 1, 'The cap on surge must be 1 or more.');
  },
  form: {
    title: 'Taxis and apps',
    question: 'How do riders trade fare against waiting, and what do they gain?',
    main: ['trips', 'quotes', 'zones', 'fee', 'timeZone'],
  },
});
