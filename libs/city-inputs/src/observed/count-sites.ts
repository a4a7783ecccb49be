import { plural, someOf } from '@modeshare/diagnostics';
import { quote, type Findings, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { readSource, rowsOf, type Source } from '@modeshare/formats';
import { drawnShapes, joinedLines, pointsInColumns, type Rows } from '@modeshare/geo';
import type { LonLat } from '@modeshare/network';
import { headerKey, readColumns, rolesPresent, without, type Columns, type Roles } from '@modeshare/tables';
import { COUNT_ROLES, PLACE_ROLES } from './count-roles.js';

export interface CountSite {
  site: string;
  road: string;
  place: LonLat[];
}

/** By the `headerKey` of each one's id, and of each name that no other has. */
export type CountSites = Map<string, CountSite>;

const NAMES = ['site', 'count-location', 'road'];
const SITE_ROLES: Roles = { ...Object.fromEntries(NAMES.map((name) => [name, COUNT_ROLES[name]])), ...PLACE_ROLES };

export async function placesOf(
  source: Rows,
  data: Columns<string>,
  options: ReadOptions,
  findings: Findings,
): Promise<LonLat[][]> {
  if (data.has('count-lon')) return pointsInColumns(data, [['count-lon', 'count-lat']], options, findings);
  let broken = 0;
  const places = (await drawnShapes(source, data, 'count-geometry', options, findings)).map((shape) => {
    const parts = shape.kind === 'point' ? shape.parts : joinedLines(shape);
    if (parts.length > 1) broken++;
    return parts[0] ?? [];
  });
  if (broken > 0) {
    const what = plural(broken, source.table.unit);
    findings.note(
      'count-in-pieces',
      `of ${what} in pieces that do not meet, the longest line or first point was used.`,
    );
  }
  return places;
}

/** Each row's site, by the first of its columns that names one. */
export function listedSites(
  data: Columns<string>,
  sites: CountSites | undefined,
  findings: Findings,
): (CountSite | undefined)[] {
  const columns = NAMES.map(data.text);
  const found = columns[0].map((_, row) => columns.map((names) => sites?.get(headerKey(names[row]))).find(Boolean));
  if (found.length === 0 || found.some(Boolean)) return found;
  const known = [...new Set(sites?.values())].map(({ site }) => quote(site));
  throw findings.refusal(
    `none of its sites is in --count-sites, which has ${someOf(known)}.\nName their column with --column site=HEADER.`,
  );
}

async function sitesOf(source: Source, given: ReadOptions, findings: Findings): Promise<CountSites> {
  const rows = rowsOf(source, 'sites', findings);
  const { headers } = rows.table;
  // A --column may be meant for the counts, whose headers differ.
  const columns = Object.entries(given.columns ?? {}).filter(([, header]) =>
    headers.map(headerKey).includes(headerKey(header)),
  );
  const options = { ...given, columns: Object.fromEntries(columns) };
  const present = rolesPresent(headers, SITE_ROLES, options);
  const hasPoint = present.includes('count-lon') && present.includes('count-lat');
  const isPlaced = rows.kind === 'layer' || hasPoint || present.includes('count-geometry');
  if (!isPlaced || !NAMES.some((name) => present.includes(name))) {
    const remedy =
      'Name the sites with --column site=HEADER, and their places with --column count-lon=HEADER and --column count-lat=HEADER.';
    throw findings.wrongColumns(headers, remedy);
  }
  const unused =
    rows.kind === 'layer' ? Object.keys(PLACE_ROLES) : hasPoint ? ['count-geometry'] : ['count-lon', 'count-lat'];
  const data = await readColumns(rows.table, without(SITE_ROLES, unused), options, findings);
  const places = await placesOf(rows, data, options, findings);
  const [ids, locations, roads] = NAMES.map(data.text);
  const all = places.map((place, row) => ({ site: ids[row] || locations[row] || roads[row], road: roads[row], place }));

  const sites: CountSites = new Map();
  all.forEach((one, row) => {
    const earlier = sites.get(headerKey(one.site));
    if (earlier && earlier.place.join() !== one.place.join()) {
      const role = NAMES.find((name) => data.text(name)[row]) ?? 'site';
      data.fault(
        'repeated-site',
        role,
        row,
        `${quote(one.site)} is listed at two places`,
        'Keep one row for each site.',
      );
    }
    sites.set(headerKey(one.site), one);
  });
  for (const keys of [locations, roads].map((names) => names.map(headerKey))) {
    keys.forEach((key, row) => {
      if (!sites.has(key) && keys.indexOf(key) === keys.lastIndexOf(key)) sites.set(key, all[row]);
    });
  }
  sites.delete('');
  return sites;
}

/** The places of counters, from a table or a layer. */
export function readCountSites(files: InputFile[], options: ReadOptions): Promise<Reading<CountSites>> {
  return readSource(files, SITE_ROLES, options, sitesOf);
}
