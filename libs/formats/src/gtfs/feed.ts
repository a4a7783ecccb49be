import { formatOf } from '../bytes/format.js';
import { filesWithin } from '../bytes/unpack.js';
import type { Findings } from '../findings.js';
import type { InputFile } from '../input.js';
import { rowsOf } from '../observed/places.js';
import { openSource } from '../source.js';
import { readMatched, type Columns } from '../table/columns.js';
import type { Roles } from '../table/roles.js';

const NEEDED = ['stops', 'trips', 'stop_times'];
const OPTIONAL = ['calendar', 'calendar_dates', 'frequencies'];

/** Reads one of a feed's tables, as text. One that the feed lacks has no rows. */
export type Feed = (name: string, required: string[], optional?: string[]) => Promise<Columns<string> | undefined>;

/** Undefined unless the file is a zip with stop times. */
export async function openGtfs(files: InputFile[], findings: Findings): Promise<Feed | undefined> {
  if (formatOf(files[0].bytes) !== 'zip') return undefined;
  const tables = new Map<string, InputFile>();
  // An appended feed replaces those before it.
  for await (const file of filesWithin(files[files.length - 1], undefined, findings)) {
    const name = /(\w+)\.txt$/.exec(file.name)?.[1] ?? '';
    if ([...NEEDED, ...OPTIONAL].includes(name)) tables.set(name, file);
  }
  if (!tables.has('stop_times')) return undefined;
  const lacking = NEEDED.find((name) => !tables.has(name));
  if (lacking) throw findings.refusal(`it is a GTFS feed with no ${lacking}.txt.\nDownload the whole feed.`);

  return async (name, required, optional = []) => {
    const file = tables.get(name);
    if (!file) return undefined;
    const found = findings.about(`${name}.txt in ${findings.file}`);
    const roles: Roles = Object.fromEntries(
      [...required, ...optional].map((field) => [
        field,
        { type: 'text', aliases: [], required: required.includes(field) },
      ]),
    );
    const { table } = rowsOf(await openSource([{ ...file, name: found.file }], roles, {}, found), 'table', found);
    const absent = required.find((field) => !table.headers.includes(field));
    if (absent) throw found.refusal(`it has no column ${absent}.\nGTFS requires it.`);
    const present = Object.keys(roles).filter((field) => table.headers.includes(field));
    const data = await readMatched<string>(
      table,
      roles,
      new Map(present.map((field) => [field, table.headers.indexOf(field)])),
      {},
      found,
    );
    return {
      ...data,
      fault: (kind, column, row, problem, remedy) => found.fault({ kind, ...data.place(row), column, problem, remedy }),
    };
  };
}
