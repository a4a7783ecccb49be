// After the General Modeling Network Specification (GMNS) 0.96.
import { filesWithin, formatOf, glimpse, type Findings, type InputFile, type ReadOptions } from '@modeshare/files';
import { headerKey, readColumns, type Columns, type Roles, type Table } from '@modeshare/tables';

/** The tables that are read beside the links. */
export const GMNS_TABLES = ['node', 'config', 'geometry', 'use_group', 'demand'] as const;
type TableName = (typeof GMNS_TABLES)[number];

/** The other tables of the network that a table of links belongs to. */
export interface Gmns {
  /** Nothing for a table that the network lacks. */
  open(name: TableName, roles: Roles): Promise<{ table: Table; findings: Findings } | undefined>;
}

/** "link" for model/Link.csv. */
export function tableName(fileName: string): string | undefined {
  return /(?:^|\/)(\w+)\.csv$/i.exec(fileName)?.[1].toLowerCase();
}

/** A shapefile's ten characters are often carried over into the CSV. */
export function namesGmnsEnds({ headers }: Table): boolean {
  const keys = headers.map(headerKey);
  return keys.includes('tonodeid') && keys.some((key) => /^fromnode(id)?$/.test(key));
}

/** Whether a table with no nodes beside it has columns that only GMNS links have. */
export function areLoneLinks(table: Table): boolean {
  return (
    namesGmnsEnds(table) && table.headers.some((header) => /^(freespeed|directed|dirflag)$/.test(headerKey(header)))
  );
}

/** A field that each of a network's lesser tables has. */
const KEY_FIELDS: Partial<Record<string, string>> = {
  node: 'node_id',
  config: 'long_length',
  geometry: 'geometry_id',
  lane: 'lane_id',
  movement: 'mvmt_id',
  segment: 'segment_id',
  measurement: 'measurement_id',
  use_definition: 'persons_per_vehicle',
  use_group: 'use_group',
};

/** Whether a file is one of a network's tables that means nothing without its links. */
export function isLesserTable({ name, bytes }: InputFile): boolean {
  const field = KEY_FIELDS[tableName(name) ?? ''];
  return typeof field === 'string' && glimpse(bytes).split('\n', 1)[0].includes(field);
}

/** For a reader that cannot do with a network's links alone. */
export function refuseLoneLinks(table: Table, findings: Findings): void {
  if (!areLoneLinks(table)) return;
  throw findings.refusal(
    "it is a GMNS network's links, without its nodes.\nKeep node.csv beside link.csv, or give a zip of the whole network.",
  );
}

/** The links and then the other tables, where the files are a zip of a network. Else the files as they are. */
export async function unzipGmns(
  files: InputFile[],
  sheet: string | undefined,
  findings: Findings,
): Promise<InputFile[]> {
  const [archive] = files;
  if (formatOf(archive.bytes) !== 'zip') return files;
  // A zip's directory is plain text, at its end.
  const directory = Buffer.from(archive.bytes.subarray(-(2 ** 20))).toString('latin1');
  if (!/link\.csv/i.test(directory) || !/node\.csv/i.test(directory)) return files;
  const entries: InputFile[] = [];
  for await (const entry of filesWithin(archive, sheet, findings)) entries.push(entry);
  const links = entries.filter(({ name }) => tableName(name) === 'link');
  if (links.length !== 1) return files;
  const folderOf = ({ name }: InputFile): string => name.replace(/[^/]*$/, '');
  findings.facts.set('file in the archive', links[0].name);
  return [links[0], ...entries.filter((entry) => entry !== links[0] && folderOf(entry) === folderOf(links[0]))];
}

/** Headers that the user has named are meant for other files, since these tables' own are fixed. */
export async function readGmnsTable<Name extends string>(
  gmns: Gmns,
  name: TableName,
  roles: Roles<Name>,
  options: ReadOptions,
): Promise<{ data: Columns<Name>; findings: Findings } | undefined> {
  const opened = await gmns.open(name, roles);
  if (!opened) return undefined;
  const { table, findings } = opened;
  const before = [...findings.roles];
  const data = await readColumns(table, roles, { ...options, columns: {} }, findings);
  // The roles that are shown are those of the links' columns.
  findings.roles.clear();
  for (const [header, role] of before) findings.roles.set(header, role);
  return { data, findings };
}
