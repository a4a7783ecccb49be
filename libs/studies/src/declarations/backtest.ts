import { assertInput } from '@modeshare/diagnostics';
import { declareStudy, input, setting } from '../declaration.js';
import { parseLength } from '../quantities.js';
import { measure, wholeNumber } from '../value-types.js';
import { checkCity, CITY_EXAMPLE, CITY_INPUTS, CITY_SETTINGS } from './city.js';

const year = { ...wholeNumber(1900, 2100), placeholder: 'year' };

// The dated lanes say which there were.
const { existingLanes, ...OF_CITY } = CITY_INPUTS;

export const backtest = declareStudy({
  description: 'forecast the lanes that a city built between two years, and compare with what was observed',
  examples: [`backtest ${CITY_EXAMPLE} --lanes bikeways.geojson --observed census.csv --from 2006 --to 2016`],
  inputs: {
    ...OF_CITY,
    countSites: { ...OF_CITY.countSites, needs: 'counters in --observed, --counts or --check-counts' },
    lanes: input(
      'Lanes with their years',
      "the city's lanes and tracks, each with its kind and the year that it opened",
      {
        isRequired: true,
        kind: 'existing lanes',
      },
    ),
    observed: input(
      'Observed cycling',
      'cyclists by zone or by counter, with a column of years or a column for each year',
      {
        isRequired: true,
      },
    ),
  },
  settings: {
    from: setting(year, 'the year to forecast from (default: the earlier of two in --observed)', {}),
    to: setting(year, 'the year to compare with (default: the later of two in --observed)', {}),
    cutoff: setting(
      measure('length', parseLength, 0),
      'places this far apart have independent errors, such as 5km (default: the distance within which a quarter of all pairs lie)',
      {},
    ),
    ...CITY_SETTINGS,
  },
  check(given) {
    checkCity(given);
    assertInput((given.from ?? 0) < (given.to ?? Infinity), 'The year of --from must be before that of --to.');
  },
  form: {
    title: 'Back-test',
    question: 'Would the model have foreseen what past lanes did?',
    main: ['network', 'zones', 'od', 'lanes', 'observed', 'from', 'to'],
  },
});
