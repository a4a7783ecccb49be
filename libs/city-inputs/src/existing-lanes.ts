import type { ExistingLane } from '@modeshare/city';
import { plural } from '@modeshare/diagnostics';
import { quote, Tally, type Findings, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { readSource, type Source } from '@modeshare/formats';
import { linesOf, projectLayer, type Layer } from '@modeshare/geo';
import { cellText, chosenHeader, readColumns, rolesPresent, type Roles, type Table } from '@modeshare/tables';
import { cyclewayNamed, kindNamed, NOT_BUILT } from './lane-kinds.js';
import { layerOfLines } from './lines.js';

export const EXISTING_LANE_ROLES: Roles<'lane-kind' | 'lane-status'> = {
  'lane-kind': { type: 'text', aliases: [] },
  'lane-status': { type: 'text', aliases: ['status', 'facility_status', 'project_status'] },
};

const BUILT =
  /^(exist|built|complete|constructed|installed|implemented|open|active|current|operational|in.?(service|use))/i;
/** Whole values that mark a column of statuses, as "Planning Department" does not. */
const UNBUILT_STATUS =
  /^(proposed|planned|future|recommended|(un)?funded|programmed|potential|concept(ual)?|(un|not.?(yet.?)?)built|(under|in).?(construction|design)|removed|retired)$/i;

/** A layer may have a column for what is there, and another for what is to come. */
const TODAY_HEADER = /exist|current/i;
const PLANS_HEADER = /propos|^prop_|plann|future|recommend/i;
const isOfPlans = (header: string): boolean => PLANS_HEADER.test(header) && !TODAY_HEADER.test(header);

/** More values than this are names, such as "Park Lane", and not kinds. */
const MOST_KINDS = 40;

interface ColumnValues {
  header: string;
  /** How many rows have each value. */
  values: Map<string, number>;
}

/** The columns that have few values, and so could hold kinds or statuses. */
async function categoriesOf(table: Table, findings: Findings): Promise<ColumnValues[]> {
  const columns = table.headers.map((header) => ({ header, values: new Map<string, number>() }));
  await table.scan(
    [...columns.keys()],
    (cells) => {
      columns.forEach(({ values }, column) => {
        const text = cellText(cells[column]);
        if (values.size <= MOST_KINDS) values.set(text, (values.get(text) ?? 0) + 1);
      });
    },
    findings.unheeded(),
  );
  return columns.filter(({ header, values }) => values.size <= MOST_KINDS && !/name|^(street|road)$/i.test(header));
}

function rowsWhere({ values }: ColumnValues, fits: (text: string) => unknown): number {
  return [...values].reduce((all, [text, n]) => all + (fits(text) ? n : 0), 0);
}

/** The column in which most rows name a kind of provision, if over half do. One of plans comes last. */
function kindsAmong(columns: ColumnValues[], kindOf: (text: string) => string | undefined): string | undefined {
  const isProvision = (text: string): boolean => (kindOf(text) ?? 'none') !== 'none';
  const isPlans = ({ header }: ColumnValues): number => Number(isOfPlans(header));
  // A column of what exists is empty wherever a lane is only planned.
  const rowsOf = (column: ColumnValues): number =>
    rowsWhere(column, (text) => text || !TODAY_HEADER.test(column.header));
  return columns
    .filter((column) => rowsWhere(column, isProvision) > 0 && rowsWhere(column, kindOf) > rowsOf(column) / 2)
    .sort((a, b) => isPlans(a) - isPlans(b) || rowsWhere(b, kindOf) - rowsWhere(a, kindOf))[0]?.header;
}

/** The column that calls some lanes unbuilt, and in which over half of the filled cells are statuses. */
function statusesAmong(columns: ColumnValues[]): string | undefined {
  const unbuilt = (column: ColumnValues): number => rowsWhere(column, (text) => UNBUILT_STATUS.test(text));
  const known = (column: ColumnValues): number => unbuilt(column) + rowsWhere(column, (text) => BUILT.test(text));
  return columns
    .filter(({ header }) => !isOfPlans(header))
    .filter((column) => unbuilt(column) > 0 && known(column) > rowsWhere(column, Boolean) / 2)
    .sort((a, b) => known(b) - known(a))[0]?.header;
}

/** The column that names kinds of provision. Its header could be anything. */
export async function headerOfKinds(table: Table, findings: Findings): Promise<string | undefined> {
  const categories = await categoriesOf(table, findings);
  return kindsAmong(categories, cyclewayNamed) ?? kindsAmong(categories, kindNamed);
}

/** The user's options, with the columns that are known only by their values, and whether the paper's model reads the kinds. */
async function withFoundColumns(
  table: Table,
  given: ReadOptions,
  findings: Findings,
): Promise<{ options: ReadOptions; isForPaper: boolean }> {
  const categories = await categoriesOf(table, findings);
  const columns = { ...given.columns };
  const chosen = chosenHeader('lane-kind', given);
  const forPaper = chosen ?? kindsAmong(categories, cyclewayNamed);
  const kinds =
    forPaper ??
    kindsAmong(
      categories.filter(({ header }) => !isOfPlans(header)),
      kindNamed,
    );
  if (kinds && !chosen && isOfPlans(kinds)) {
    throw findings.refusal(
      `only ${quote(kinds)} names kinds of lane, and by its header they are not built.\n` +
        'Name the column of those that are with --column lane-kind=HEADER.',
    );
  }
  if (kinds) columns['lane-kind'] = kinds;
  const hasStatus =
    chosenHeader('lane-status', given) ||
    rolesPresent(table.headers, EXISTING_LANE_ROLES, given).includes('lane-status');
  const statuses = hasStatus ? undefined : statusesAmong(categories.filter(({ header }) => header !== kinds));
  if (statuses) {
    columns['lane-status'] = statuses;
    findings.note(
      'lane-status',
      `${quote(statuses)} was read as saying which lanes are built. To change that, give --column lane-status=HEADER.`,
    );
  }
  return {
    options: { ...given, columns },
    isForPaper: forPaper !== undefined || rolesPresent(table.headers, EXISTING_LANE_ROLES, given).includes('lane-kind'),
  };
}

/** A lane, with its feature's row and the file's own words for its kind. */
interface LaneOfRow {
  lane: ExistingLane;
  row: number;
  called: string;
}

export async function lanesOfRows(layer: Layer, given: ReadOptions, findings: Findings): Promise<LaneOfRow[]> {
  const { options, isForPaper } = await withFoundColumns(layer.table, given, findings);
  const data = await readColumns(layer.table, EXISTING_LANE_ROLES, options, findings);
  await projectLayer(layer, options, findings);

  const [kinds, statuses] = [data.text('lane-kind'), data.text('lane-status')];
  const [kept, leftOut, unknown, oddStatuses] = [new Tally(), new Tally(), new Tally(), new Tally()];
  const lanes = layer.shapes.flatMap((shape, row): LaneOfRow[] => {
    const lines = linesOf(shape);
    const kind = data.has('lane-kind') ? kindNamed(kinds[row]) : 'lane';
    const cycleway = isForPaper ? (cyclewayNamed(kinds[row]) ?? 'none') : 'lane';
    if (lines.length === 0 || NOT_BUILT.test(statuses[row])) {
      leftOut.add(lines.length === 0 ? 'no line' : quote(statuses[row]));
      return [];
    }
    if (kind === 'none') leftOut.add(quote(kinds[row]));
    else if (kind === undefined) unknown.add(quote(kinds[row]));
    else {
      if (statuses[row] && !BUILT.test(statuses[row])) oddStatuses.add(quote(statuses[row]));
      kept.add(`${quote(kinds[row])} as a ${kind}`);
    }
    if (cycleway === 'none' && (kind ?? 'none') === 'none') return [];
    return lines.map((line) => ({ lane: { line, cycleway, kind: kind ?? 'none' }, row, called: kinds[row] }));
  });
  findings.throwFaults();

  const remedy =
    'Call each "track", "lane", "contraflow lane", "bus lane", "cycle street" or "none", or name another column with --column lane-kind=HEADER.';
  if (lanes.length === 0) {
    const found = [leftOut.list(), unknown.list()].filter(Boolean).join(', ') || 'no features';
    throw findings.refusal(`it has no lane or track that is built, only: ${found}.\n${remedy}`);
  }
  if (data.has('lane-kind')) {
    findings.note('lane-kinds', `by ${quote(data.header('lane-kind'))}, read ${kept.list(12)}.`);
  } else {
    findings.warn(
      'lane-kinds',
      'no column tells lanes from tracks or signed routes, so every line counts as a lane. ' +
        'If one does, name it with --column lane-kind=HEADER.',
    );
  }
  if (leftOut.total > 0) {
    const what = `${plural(leftOut.total, 'feature')} with no built lane or track`;
    findings.note('not-lanes', `left out ${what}: ${leftOut.list(12)}.`);
  }
  if (unknown.total > 0) {
    const what = `${plural(unknown.total, 'feature')} of a kind that is not known`;
    findings.warn('unknown-lane-kinds', `left out ${what}: ${unknown.list()}. ${remedy}`);
  }
  if (oddStatuses.total > 0) {
    const what = `${plural(oddStatuses.total, 'feature')} whose status is not known`;
    findings.warn(
      'unknown-lane-statuses',
      `counted as built ${what}: ${oddStatuses.list()}. Call each "existing" or "proposed".`,
    );
  }
  return lanes;
}

export async function existingLanesOf(source: Source, given: ReadOptions, findings: Findings): Promise<ExistingLane[]> {
  return (await lanesOfRows(await layerOfLines(source, findings), given, findings)).map(({ lane }) => lane);
}

/** The lanes and tracks that a city has, from a layer that may also hold signed routes and plans. */
export function readExistingLanes(files: InputFile[], options: ReadOptions): Promise<Reading<ExistingLane[]>> {
  return readSource(files, EXISTING_LANE_ROLES, options, existingLanesOf, ['line']);
}
