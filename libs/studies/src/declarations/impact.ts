import { PERIOD_UNITS } from '@modeshare/calendar';
import { declareStudy, input, setting } from '../declaration.js';
import { commaList, oneOf, onOrOff, text, wholeNumber } from '../value-types.js';
import { READ_SETTINGS } from './shared.js';

export const impact = declareStudy({
  description: 'measure what opened schemes did, from counts before and after at places with and without one',
  examples: [
    'impact counts.csv --scale count',
    'impact daily.csv --openings lanes.csv --weather weather.csv --period week --scale count',
    'impact rides.csv --column unit=stop_id --column outcome=boardings --scale log --cluster route',
  ],
  inputs: {
    file: input('Counts', 'a table with the roles unit, period, outcome and opened (a time, or a flag of 0 and 1)', {
      isRequired: true,
      isArgument: true,
    }),
    openings: input('Openings', 'a table of each unit and when it opened, in place of that column', {}),
    weather: input('Weather', 'temperature and rain, to which each unit has its own response', {
      takesMany: true,
      kind: 'weather',
    }),
  },
  settings: {
    scale: setting(
      oneOf(['level', 'log', 'count']),
      "the effect in the outcome's unit, in logs, or as a proportion by Poisson",
      { default: 'level' },
    ),
    period: setting(oneOf(PERIOD_UNITS), 'group dated rows by this period, and take their mean', {}),
    controls: setting(commaList(text()), 'columns of other causes, which the schemes did not change', {}),
    trends: setting(onOrOff, 'give each unit its own linear trend', {}),
    seasons: setting(onOrOff, 'give each unit its own yearly cycle', {}),
    anticipation: setting(wholeNumber(0, 10_000), 'leave out so many periods before each opening, as for works', {
      default: '0',
    }),
    cluster: setting(text('column'), 'let the errors of units that share this column be correlated', {}),
    keepZeros: setting(onOrOff, 'keep runs of zeros, which are otherwise taken for a failed counter', {}),
    ...READ_SETTINGS,
  },
  form: { title: 'Impact', question: 'Did it work?', main: ['file', 'openings', 'weather', 'scale', 'period'] },
});
