import { setting, under } from '../declaration.js';
import { parseDuration, parseMoney, parseNumber, type Money } from '../quantities.js';
import { label, mapOf, measure, number, oneOf, text, wholeNumber, type ValueType } from '../value-types.js';

export const RUNNING = 'Running:';

export const seed = setting(wholeNumber(0, 2 ** 32 - 1), 'seed of everything random', {
  default: '1',
  group: RUNNING,
  field: 'seed',
  zeroCounts: true,
  isAlwaysSent: true,
  alwaysApplies: true,
});

export const assume = setting(
  mapOf('name', measure('value', parseNumber)),
  'change an assumption of the model, by its name in the report',
  { field: 'assumptions' },
);

export const dispersion = number(0);
export const DISPERSION_HELP = 'drivers choose routes by a logit, with this coefficient on a unit of time, such as 0.5';

/** Every study has these. They hold for all of its files, and for its scenarios. */
export const READ_SETTINGS = under('For files that are ambiguous:', {
  column: setting(mapOf('role', text('header')), 'name a column, as in origin=home_zone', {
    field: 'readOptions.columns',
    needs: 'a file with a column of that role',
  }),
  where: setting(mapOf('header', label('value')), 'read only the rows with this value, as in year=2019', {
    field: 'readOptions.where',
    needs: 'a table with that column',
  }),
  encoding: setting(text(), 'text encoding, such as windows-1250', {
    field: 'readOptions.encoding',
    needs: 'a file whose text is not Unicode',
  }),
  decimal: setting({ ...oneOf(['.', ',']), placeholder: 'mark' }, 'decimal mark', {
    field: 'readOptions.decimal',
    needs: 'a table of numbers',
  }),
  dateOrder: setting(oneOf(['dmy', 'mdy']), 'order of day and month', {
    field: 'readOptions.dateOrder',
    needs: 'a table of dates',
  }),
  timeZone: setting(text(), "the city's, and that of times that give none, such as Europe/London", {
    field: 'readOptions.timeZone',
    needs: 'a file with times of day',
  }),
  sheet: setting(text(), 'sheet of a workbook, layer of a GeoPackage, or matrix of an OMX file', {
    field: 'readOptions.sheet',
    needs: 'a workbook, archive, GeoPackage or OMX file',
  }),
  crs: setting(text('code'), 'projection of coordinates that declare none, such as EPSG:27700', {
    field: 'readOptions.crs',
    needs: 'a file that does not show its own coordinate system',
  }),
});

/** Of a registered study, and no part of its runs. */
export const settle = setting(
  measure('time', parseDuration),
  'how long its datasets must stay unchanged before it runs',
  {
    default: '3s',
  },
);

export const money: ValueType<Money> = {
  form: 'quantity',
  placeholder: 'money',
  parse: parseMoney,
  allows: (value): value is Money => number(0).allows(Object(value).amount),
  remedyFor: () => 'Give an amount of money.',
};
