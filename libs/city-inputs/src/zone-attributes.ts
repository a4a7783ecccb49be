import type { ZoneAttributes } from '@modeshare/city';
import { quote, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { readSource, rowsOf } from '@modeshare/formats';
import { chosenHeader, readColumns, type Roles } from '@modeshare/tables';
import { TRAIT_ROLES } from './zone-traits.js';
import { headerHolding } from './zones.js';

const KEY = 'traits-zone';
/** Where none are named: the first columns that are numbers, or text of few values. */
const [MOST_COLUMNS, MOST_TEXTS] = [8, 20];

/** The named columns of a table or a layer of zones. `knownIds` are the study's zones, and tell which column is the key. */
export function readZoneAttributes(
  files: InputFile[],
  given: ReadOptions,
  knownIds: string[],
  names: string[],
): Promise<Reading<ZoneAttributes>> {
  return readSource(files, TRAIT_ROLES, given, async (source, _, findings) => {
    const { table } = rowsOf(source, 'attributes of zones', findings);
    const key = chosenHeader(KEY, given) ?? (await headerHolding(knownIds, table, findings, KEY));
    const options = key ? { ...given, columns: { ...given.columns, [KEY]: key } } : given;
    const headers =
      names.length > 0 ? [...new Set(names)] : table.headers.filter((header) => header !== '' && header !== key);
    const roles: Roles = {
      [KEY]: TRAIT_ROLES[KEY],
      ...Object.fromEntries(headers.map((header) => [`"${header}"`, { type: 'number or text', aliases: [], header }])),
    };
    const data = await readColumns<string>(table, roles, options, findings);
    const columns = headers.map((name) => ({
      name,
      values: data.isText(`"${name}"`) ? data.text(`"${name}"`) : data.numbers(`"${name}"`),
    }));

    const id = data.text(KEY);
    const firstRow = new Map(id.map((zone, row): [string, number] => [zone, row]).reverse());
    id.forEach((zone, row) => {
      const differing = columns.find(({ values }) => !Object.is(values[row], values[firstRow.get(zone) ?? row]));
      if (differing && zone !== '')
        data.fault(
          'repeated-zone',
          `"${differing.name}"`,
          row,
          `zone ${quote(zone)} has another value in an earlier row`,
          'Give each zone once.',
        );
    });
    const usable = columns.filter(
      ({ values }) => !Array.isArray(values) || new Set(values).size <= Math.min(MOST_TEXTS, id.length - 1),
    );
    return { id, columns: names.length > 0 ? columns : usable.slice(0, MOST_COLUMNS) };
  });
}
