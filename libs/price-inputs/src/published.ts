import { quote, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { readSource, rowsOf } from '@modeshare/formats';
import type { Published } from '@modeshare/price-index';
import { readColumns, type Roles } from '@modeshare/tables';
import { periodsOf } from './periods.js';

const KEYS: Roles = { period: { type: 'text', aliases: [], required: true }, block: { type: 'text', aliases: [] } };

/** The indexes.csv of an earlier run, perhaps saved again by a spreadsheet. `methods` are the names that its columns may have. */
export function readPublished(
  files: InputFile[],
  given: ReadOptions,
  methods: readonly string[],
): Promise<Reading<Published>> {
  // The columns that were named are those of the prices.
  const options = { ...given, columns: {} };
  const names = [
    ...methods.flatMap((method) => [method, `${method}_lower_95`, `${method}_upper_95`]),
    'range_lower',
    'range_upper',
  ];
  const roles: Roles = {
    ...KEYS,
    ...Object.fromEntries(names.map((name) => [name, { type: 'number', aliases: [], least: 0 }])),
  };
  return readSource(files, roles, options, async (source, _, findings) => {
    const data = await readColumns<string>(rowsOf(source, 'table', findings).table, roles, options, findings);
    if (!methods.some(data.has) || data.rows === 0)
      throw findings.refusal('it has no indexes.\nGive the indexes.csv of an earlier run.');
    const { isDated, periods, codes } = periodsOf(data, options, findings);
    const columns = names.filter(data.has).map((name): [string, Float64Array] => [name, data.numbers(name)]);
    const seen = new Set<string>();
    const rows = data.text('block').map((written, row) => {
      // An apostrophe was put before a name that a spreadsheet would run.
      const block = written.replace(/^'(?=[=+\-@])/, '');
      if (seen.size === seen.add(`${codes[row]} ${block}`).size)
        data.fault(
          'repeated',
          'period',
          row,
          `${quote(data.text('period')[row])} has an earlier row`,
          'Keep one row for each period and block.',
        );
      return {
        period: periods[codes[row]],
        block,
        values: Object.fromEntries(columns.map(([name, values]) => [name, values[row]])),
      };
    });
    return { isDated, rows };
  });
}
