import { PERIOD_UNITS } from '@modeshare/calendar';
import { INDEX_CHOICES as CHOICES } from '@modeshare/figures';
import { assertInput } from '@modeshare/diagnostics';
import { declareStudy, input, setting, under } from '../declaration.js';
import { commaList, number, oneOf, onOrOff, text, wholeNumber } from '../value-types.js';
import { RECORD_SETTINGS } from './ride-hail.js';
import { assume, READ_SETTINGS, seed } from './shared.js';

const FROM_TRIPS = 'From trip records, in place of a table:';
const LEARNING = 'the learning index';

export const index = declareStudy({
  description: 'say whether prices rose, or only quality',
  examples: [
    'index prices.csv --method fisher,geks --chain',
    'index prices.csv --method geks --window 13 --published last-month/indexes.csv',
    'index --trips trips/ --products pair --period month',
  ],
  notes: `Methods:
  unit-value
  ${CHOICES.bilateral.join(', ')}     against the first period, or with --chain
  ${CHOICES.multilateral.join(', ')}     over all periods, or with --window
  ${CHOICES.hedonic.join(', ')}     adjusted for quality
  paper     the unit value and those four, by the paper's own formula and simulated likelihood`,
  inputs: {
    file: input('Prices', 'a table of period, product, price and quantity, with any characteristics', {
      kind: 'prices',
      isArgument: true,
    }),
    published: input('Published values', 'the indexes.csv of an earlier run, whose values stay as they are', {
      needs: 'a run without --revise',
    }),
    ...under(FROM_TRIPS, {
      trips: input('Trip records', 'trip records with fares; or a folder of them', {
        kind: 'ride-hail trips',
        takesMany: true,
      }),
      quotes: input('Quotes', 'the multipliers that the apps offered', {
        kind: 'quotes',
        takesMany: true,
        needs: '--trips',
      }),
      zones: input('Zones', 'shapes, for trips that have coordinates', { needs: '--trips' }),
    }),
  },
  settings: {
    // The model checks these names, and takes them in either case.
    method: setting(
      commaList({ ...text(), choices: CHOICES.method }),
      'the indexes (default: those that suit the data)',
      {
        field: 'index.settings.methods',
      },
    ),
    chain: setting(onOrOff, 'compare each period with the one before, not the first', {
      field: 'index.settings.chain',
    }),
    window: setting(wholeNumber(2, 100_000), 'periods in a rolling window, such as 13', {
      field: 'index.settings.window',
    }),
    splice: setting(oneOf(CHOICES.splice), 'how windows are joined (default: mean)', {
      field: 'index.settings.splice',
    }),
    period: setting(oneOf(PERIOD_UNITS), 'what dates are grouped into (default for trips: week)', {
      field: 'index.grouping.period',
    }),
    characteristics: setting(
      commaList(text()),
      'columns that say what a buyer gets (default: distance, duration, wait, surge_trips)',
      {
        field: 'index.characteristics',
      },
    ),
    pricing: setting(commaList(text()), 'columns that move the price and are not quality (default: multiplier)', {
      field: 'index.pricing',
    }),
    revise: setting(onOrOff, 'compute every period anew, whatever was published', { field: 'index.revise' }),
    ...under(FROM_TRIPS, {
      products: setting(
        oneOf(CHOICES.products),
        'modes, or modes between two zones (default: mode, if there are several)',
        {
          field: 'index.grouping.products',
        },
      ),
      service: { ...RECORD_SETTINGS.service, field: 'index.services' },
      sampleRate: { ...RECORD_SETTINGS.sampleRate, field: 'index.sampleRates' },
      block: { ...RECORD_SETTINGS.block, field: 'index.grouping.blocks' },
    }),
    ...under('The learning model:', {
      reference: setting(
        text('product'),
        'the product whose quality is known (default: a taxi, or the largest at first)',
        {
          needs: LEARNING,
          field: 'index.reference',
        },
      ),
      marketSize: setting(number(0, Infinity, 'n'), 'all who could buy: in an hour for trips, and else in a period', {
        needs: LEARNING,
        field: 'index.marketSize',
      }),
      assume: { ...assume, needs: LEARNING },
    }),
    seed,
    ...READ_SETTINGS,
  },
  check({ file, trips, products, block, service, sampleRate, characteristics = [], pricing = [] }) {
    assertInput(!file !== !trips, 'Give a table of prices and quantities, or --trips, and not both.');
    assertInput(
      trips || !(products || Object.keys({ ...block, ...service, ...sampleRate }).length > 0),
      '--products, --block, --service and --sample-rate are for --trips. A table names its own products and blocks.',
    );
    assertInput(
      file || characteristics.length + pricing.length === 0,
      '--characteristics and --pricing name the columns of a table. Trips have their own.',
    );
  },
  form: {
    title: 'Price indexes',
    question: 'Did rides become dearer, or only better?',
    main: ['file', 'method', 'period'],
  },
});
