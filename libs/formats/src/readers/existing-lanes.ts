import { plural } from '@modeshare/diagnostics';
import type { ExistingLane } from '@modeshare/network';
import { quote, type Findings } from '../findings.js';
import { projectLayer } from '../geo/projection.js';
import { linesOf } from '../geo/shape.js';
import type { InputFile, Reading, ReadOptions } from '../input.js';
import { readSource, type Source } from '../source.js';
import { readColumns } from '../table/columns.js';
import { chosenHeader, type Roles } from '../table/roles.js';
import { cellText, type Table } from '../table/table.js';
import { Tally } from '../tally.js';
import { layerOfLines } from './lines.js';

export const EXISTING_LANE_ROLES: Roles<'lane-kind' | 'lane-status'> = {
  'lane-kind': { type: 'text', aliases: [] },
  'lane-status': { type: 'text', aliases: ['status', 'facility_status', 'project_status'] },
};

const NOT_BUILT = /propos|plann|future|recommend|suggest|construction|design\b|removed|retired/i;

/** The first that fits decides. Classes I to IV are those of California and New York. */
const KINDS: [RegExp, ExistingLane['cycleway'] | 'none'][] = [
  [NOT_BUILT, 'none'],
  [/shared.?use|multi.?use/i, 'track'],
  [/shar(ed|row)|share.bus|shoulder|boulevard|neighbou?rhood|quiet|mixed|^(none|no)$|^(class.?)?iii$/i, 'none'],
  [/un(protected|separated|segregated)|non.?protected/i, 'lane'],
  [/track|protected|separate|segregat|path|trail|greenway|off.?(street|road)|^(class.?)?(i|iv)$/i, 'track'],
  [/lane|buffered|contra.?flow|^(class.?)?ii$/i, 'lane'],
  [/route|signed/i, 'none'],
];

const kindOf = (text: string): ExistingLane['cycleway'] | 'none' | undefined =>
  KINDS.find(([pattern]) => pattern.test(text))?.[1];

/** More values than this are names, such as "Park Lane", and not kinds. */
const MOST_KINDS = 40;

/** The column in which most rows name a kind of provision, if over half do. Its header could be anything. */
export async function headerOfKinds(table: Table, findings: Findings): Promise<string | undefined> {
  const columns = table.headers.map((header) => ({ header, values: new Map<string, number>() }));
  let rows = 0;
  await table.scan(
    [...columns.keys()],
    (cells) => {
      rows++;
      columns.forEach(({ values }, column) => {
        const text = cellText(cells[column]);
        if (values.size <= MOST_KINDS) values.set(text, (values.get(text) ?? 0) + 1);
      });
    },
    findings.unheeded(),
  );
  const isProvision = (text: string): boolean => (kindOf(text) ?? 'none') !== 'none';
  const [best] = columns
    .filter(({ header }) => !/name|^(street|road)$/i.test(header))
    .filter(({ values }) => values.size <= MOST_KINDS && [...values.keys()].some(isProvision))
    .map(({ header, values }) => ({
      header,
      known: [...values].reduce((all, [text, n]) => all + (kindOf(text) ? n : 0), 0),
    }))
    .sort((a, b) => b.known - a.known);
  return best?.known > rows / 2 ? best.header : undefined;
}

export async function existingLanesOf(source: Source, given: ReadOptions, findings: Findings): Promise<ExistingLane[]> {
  const layer = await layerOfLines(source, findings);
  const header = chosenHeader('lane-kind', given) ?? (await headerOfKinds(layer.table, findings));
  const options = header ? { ...given, columns: { ...given.columns, 'lane-kind': header } } : given;
  const data = await readColumns(layer.table, EXISTING_LANE_ROLES, options, findings);
  await projectLayer(layer, options.crs, findings);

  const [kinds, statuses] = [data.text('lane-kind'), data.text('lane-status')];
  const [kept, leftOut, unknown] = [new Tally(), new Tally(), new Tally()];
  const lanes = layer.shapes.flatMap((shape, row): ExistingLane[] => {
    const lines = linesOf(shape);
    const cycleway = data.has('lane-kind') ? kindOf(kinds[row]) : 'lane';
    if (lines.length === 0) leftOut.add('no line');
    else if (NOT_BUILT.test(statuses[row])) leftOut.add(quote(statuses[row]));
    else if (cycleway === 'none') leftOut.add(quote(kinds[row]));
    else if (cycleway === undefined) unknown.add(quote(kinds[row]));
    else {
      kept.add(`${quote(kinds[row])} as a ${cycleway}`);
      return lines.map((line) => ({ line, cycleway }));
    }
    return [];
  });
  findings.throwFaults();

  const remedy = 'Call each "lane", "track" or "none", or name another column with --column lane-kind=HEADER.';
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
  return lanes;
}

/** The lanes and tracks that a city has, from a layer that may also hold signed routes and plans. */
export function readExistingLanes(files: InputFile[], options: ReadOptions): Promise<Reading<ExistingLane[]>> {
  return readSource(files, EXISTING_LANE_ROLES, options, existingLanesOf, ['line']);
}
