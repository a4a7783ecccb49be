import type { File, Inspection, Summary } from '@modeshare/contracts';
import { READ_SETTINGS } from '@modeshare/studies';
import { element, svgElement, withAttributes, type Child } from '../../parts/element.js';
import { scrolling } from '../../parts/estimates.js';
import { plural } from '../../parts/numbers.js';
import { get, path, post } from '../api.js';
import { follow, type Run } from '../records.js';
import { selectOf } from '../widgets.js';
import type { Draft } from './draft.js';

/** A file of no known kind may have any role, and there are too many to list. */
const ROLES_LISTED = 20;
const MAP = { width: 320, height: 200, margin: 8 };

export type Understood = Inspection & Pick<Summary, 'warnings'>;

/** `kind` is what the file is meant to be, if that is known. */
export async function inspect(files: File[], { column, settings }: Draft, kind = ''): Promise<Understood> {
  const asText = (_: string, value: unknown): unknown => (typeof value === 'number' ? String(value) : value);
  const { column: _, ...others } = Object.fromEntries(Object.keys(READ_SETTINGS).map((key) => [key, settings[key]]));
  const readOptions = { columns: column, ...JSON.parse(JSON.stringify(others, asText)) };
  const started = await post<{ run: Run }>('/v1/runs', {
    study: { inspect: { kind }, readOptions, inputs: { file: { parts: [{ files }] } } },
  });
  const { id, failure } = await follow(started.run.id);
  if (failure) throw new Error(failure.message);
  const understood = await get<Understood>(path`/v1/runs/${id}/files/summary.json`);
  // The form's options serve all its files, so it is no matter that one file has no use for them.
  return { ...understood, warnings: understood.warnings.filter((text) => !/^--.* had no effect, since /.test(text)) };
}

/** What was understood of a file. `onRole` is told when a column is given another role, or none. */
export function inspectionView(
  understood: Understood,
  { column }: Draft,
  onRole: (header: string, role: string) => void,
): Child[] {
  const { kind, format, rows, dates, facts, faults, warnings, places, roles, columns } = understood;
  const unnamed = roles.filter((role) => !columns.some((one) => one.role === role));
  const summary = [
    `${format}, ${plural(rows, 'row')}`,
    kind !== 'table' && `read as ${kind}`,
    dates && `${dates.from} to ${dates.to}`,
  ]
    .filter(Boolean)
    .join(', ');
  const details = element(
    'details.stack',
    element('summary', 'Columns and first rows'),
    previewTable(understood, column, onRole),
    unnamed.length > 0 &&
      unnamed.length <= ROLES_LISTED &&
      element('p.aside', `No column is read as ${unnamed.join(', ')}. If the file has one, name it above.`),
    element('p.aside', facts.map(({ label, value }) => `${label}: ${value}`).join(' · ')),
    faults.length === 0 && places && placeMap(places),
  );
  details.toggleAttribute('open', roles.length > 0);
  return [
    element(
      faults.length > 0 ? 'p' : 'p.sound',
      `${summary}. `,
      faults.length > 0 ? element('strong', `${plural(faults.length, 'fault')} to mend:`) : 'No faults.',
    ),
    faults.length + warnings.length > 0 &&
      element('ul.notices.warnings', ...[...faults, ...warnings].map((text) => element('li', text))),
    faults.length > 0 && places && placeMap(places),
    details,
  ];
}

function previewTable(
  { columns, preview, roles }: Understood,
  chosen: Draft['column'],
  onRole: (header: string, role: string) => void,
): HTMLElement {
  const shown = columns.slice(0, preview[0]?.length);
  const choices = shown.map(({ name, role = Object.keys(chosen).find((one) => chosen[one] === name) ?? '' }) => {
    const select = selectOf(
      [['', 'Not named'], ...[...new Set([...roles, role])].filter(Boolean).map((one): [string, string] => [one, one])],
      role,
    );
    // A column that is known by its name gives up its role only to another.
    select.options[0].disabled = role !== '' && chosen[role] !== name;
    select.addEventListener('change', () => onRole(name, select.value));
    return element('td', withAttributes(select, { 'aria-label': `Read “${name}” as` }));
  });
  const heading = element(
    'tr',
    ...shown.map(({ name }) => withAttributes(element('th', name || 'Unnamed'), { scope: 'col' })),
  );
  const body = element(
    'tbody',
    roles.length > 0 && element('tr', ...choices),
    ...preview.map((cells) => element('tr', ...cells.map((cell) => element('td', cell)))),
  );
  return scrolling('Preview', element('table.preview', element('thead', heading), body));
}

/** Rows as dots, in the file's own coordinates. */
function placeMap({ all, faulty }: NonNullable<Inspection['places']>): HTMLElement {
  const [xs, ys] = [0, 1].map((axis) => [...all, ...faulty].map((place) => place[axis]));
  const [west, south, east, north] = [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
  const squeeze = Math.abs(north) <= 90 ? Math.cos((north * Math.PI) / 180) : 1;
  const scale = Math.min(
    (MAP.width - 2 * MAP.margin) / ((east - west) * squeeze || 1e-9),
    (MAP.height - 2 * MAP.margin) / (north - south || 1e-9),
  );
  const dot =
    (look: string, r: number) =>
    ([x, y]: number[]): SVGElement =>
      svgElement('circle', {
        class: look,
        r,
        cx: MAP.width / 2 + (x - (west + east) / 2) * squeeze * scale,
        cy: MAP.height / 2 - (y - (south + north) / 2) * scale,
      });
  const caption = faulty.length > 0 ? 'Where the rows are. Those at fault are ringed.' : 'Where the rows are.';
  const picture = svgElement(
    'svg',
    { viewBox: `0 0 ${MAP.width} ${MAP.height}`, role: 'img', 'aria-label': caption },
    ...all.map(dot('place', 1.5)),
    ...faulty.map(dot('faulty', 5)),
  );
  return element('figure.places', picture, element('figcaption.aside', caption));
}
