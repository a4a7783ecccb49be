import type { ObservedCycling, ObservedPlace } from '@modeshare/backtest';
import { plural, someOf } from '@modeshare/diagnostics';
import { quote, type Findings, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { readSource, rowsOf } from '@modeshare/formats';
import type { Rows } from '@modeshare/geo';
import { groupByKey } from '@modeshare/numerics';
import {
  chosenHeader,
  columnsTellingApart,
  isMargin,
  readColumns,
  rolesPresent,
  textRole,
  unusedColumns,
  type Columns,
  type Roles,
} from '@modeshare/tables';
import { COUNT_ROLES, PLACE_ROLES, ROW_IDS } from './observed/count-roles.js';
import { listedSites, placesOf, readCountSites, type CountSite, type CountSites } from './observed/count-sites.js';
import { YEARLY_ROLES, yearlyFigures, type Yearly } from './observed/cycling-by-year.js';
import { CENSUS_AREA } from './trip-roles.js';

const ZONE = textRole(
  'zone',
  /^(home|origin)?(zone|taz|tract|[lm]soa(\d\d)?|ward|neighbou?rhood|district|area|geo(graphy)?)(id|code|cd|no)$/,
  /^(home|origin)?(zone|taz|tract|[lm]soa|ward|neighbou?rhood|district|geography)$|^origin$/,
  CENSUS_AREA,
);
/** These name a zone only where nothing shows the rows to be of counters. */
const ANY_ID = ['id', 'code', 'area', 'name'];

export const OBSERVED_CYCLING_ROLES: Roles = { 'observed-zone': ZONE, ...YEARLY_ROLES };

/** Each row's place, and the columns that it was read from. */
interface Keyed {
  by: ObservedCycling['by'];
  data: Columns<string>;
  key: string;
  sites: CountSite[];
}

/** Rows are of counters if they name a site or have a place, and name no zone. */
async function keysOf(
  rows: Rows,
  listed: CountSites | undefined,
  options: ReadOptions,
  findings: Findings,
): Promise<Keyed> {
  const { table } = rows;
  const present = rolesPresent(table.headers, { 'observed-zone': ZONE, ...COUNT_ROLES }, options);
  const hasPoint = present.includes('count-lon') && present.includes('count-lat');
  const isDrawn = rows.kind === 'layer' && !rows.shapes.some(({ kind }) => kind === 'area');
  const isPlaced = isDrawn || (hasPoint && rows.kind !== 'layer');
  const namesSite = rolesPresent(table.headers, { site: withoutRowIds() }, options).length > 0;
  const isOfCounters = namesSite || (!present.includes('observed-zone') && (isPlaced || listed !== undefined));

  if (!isOfCounters || chosenHeader('observed-zone', options)) {
    const roles = { 'observed-zone': { ...ZONE, aliases: [...ZONE.aliases, ...ANY_ID], required: true } };
    const data = await readColumns<string>(table, roles, options, findings);
    const sites = data.text('observed-zone').map((site) => ({ site, road: '', place: [] }));
    return { by: 'zone', data, key: 'observed-zone', sites };
  }

  if (!isPlaced && !listed) {
    throw findings.wrongColumns(
      table.headers,
      'The counters have no places. Give those with --count-sites, or with --column count-lon=HEADER and --column count-lat=HEADER.',
    );
  }
  const names = ['site', 'count-location', 'road'];
  const roles: Roles = Object.fromEntries(names.map((name) => [name, COUNT_ROLES[name]]));
  if (isPlaced && !isDrawn)
    Object.assign(roles, { 'count-lon': PLACE_ROLES['count-lon'], 'count-lat': PLACE_ROLES['count-lat'] });
  const data = await readColumns(table, roles, options, findings);
  const places = isPlaced ? await placesOf(rows, data, options, findings) : [];
  const known = listed ? listedSites(data, listed, findings) : [];
  const [ids, locations, roads] = names.map(data.text);
  const sites = ids.map((id, row) => {
    const place = known[row]?.place ?? places[row] ?? [];
    return {
      site: id || locations[row] || roads[row] || place.join(' '),
      road: roads[row] || (known[row]?.road ?? ''),
      place,
    };
  });
  return { by: 'counter', data, key: names.find(data.has) ?? 'site', sites };
}

function withoutRowIds(): Roles[string] {
  const { site } = COUNT_ROLES;
  return { ...site, aliases: site.aliases.filter((alias) => !ROW_IDS.split(' ').includes(String(alias))) };
}

/** Rows of the same place and year are never added up, as they may be of months, of directions or of other modes. */
async function refuseRepeats(
  rows: Rows,
  { by, data, key, sites }: Keyed,
  figures: Yearly[],
  findings: Findings,
): Promise<void> {
  const keys = figures.map(({ row, year }) => `${year} ${sites[row].site}`);
  const repeats = [...groupByKey(figures.keys(), (k) => keys[k]).values()].flatMap((own) => own.slice(1));
  if (repeats.length === 0) return;
  const unused = (await unusedColumns(rows.table, findings)).map(({ header, values }) => ({
    header,
    values: figures.map(({ row }) => values[row]),
  }));
  const [telling] = columnsTellingApart([keys], unused);
  const choice = telling
    ? ` They differ in ${quote(telling.header)}: add them up, or choose with --where "${telling.header}=${telling.values[0]}".`
    : '';
  for (const { row, year } of repeats.map((k) => figures[k])) {
    const problem = `${quote(sites[row].site)} has another figure for ${year}`;
    data.fault('repeated', key, row, problem, `Give each ${by} one figure for a year.${choice}`);
  }
}

async function observedOf(
  rows: Rows,
  listed: CountSites | undefined,
  options: ReadOptions,
  findings: Findings,
): Promise<ObservedCycling> {
  const keyed = await keysOf(rows, listed, options, findings);
  const { by, sites } = keyed;
  const isPlace = (row: number): boolean => sites[row].site !== '' && !isMargin(sites[row].site);
  const figures = await yearlyFigures(rows.table, by, isPlace, options, findings);
  await refuseRepeats(rows, keyed, figures, findings);
  findings.throwFaults();

  const counted = figures.filter(({ cyclists }) => !Number.isNaN(cyclists));
  if (counted.length === 0) throw findings.refusal('it has no numbers of cyclists.');
  if (counted.every(({ cyclists }) => cyclists <= 1) && counted.some(({ cyclists }) => !Number.isInteger(cyclists)))
    throw findings.refusal('its cyclists seem to be shares, as none is above 1.\nGive their numbers.');
  const years = [...new Set(counted.map(({ year }) => year))].sort((a, b) => a - b);
  const hasCommuters = figures.some(({ commuters }) => !Number.isNaN(commuters));
  const places = [...groupByKey(figures, ({ row }) => sites[row].site)].map(([id, own]): ObservedPlace => {
    const { road, place } = own.map(({ row }) => sites[row]).find(({ place }) => place.length > 0) ?? sites[own[0].row];
    const byYear = (key: 'cyclists' | 'commuters'): number[] =>
      years.map((year) => own.find((one) => one.year === year)?.[key] ?? NaN);
    return { id, road, place, cyclists: byYear('cyclists'), ...(hasCommuters && { commuters: byYear('commuters') }) };
  });

  const others = sites.filter((_, row) => !isPlace(row)).length;
  if (others > 0) findings.note('not-places', `left out ${plural(others, rows.table.unit)} of totals, or of no ${by}.`);
  const what = `cyclists${hasCommuters ? ' and all commuters' : ''}`;
  findings.note(
    'observed-cycling',
    `read ${what} for ${plural(places.length, by)}, in ${someOf(years.map(String), 12)}.`,
  );
  return { by, years, places };
}

/** Cyclists by home zone or by counter, in two years or more. `siteFiles` give the places of counters that have none. */
export async function readObservedCycling(
  files: InputFile[],
  options: ReadOptions,
  siteFiles: InputFile[] = [],
): Promise<Reading<ObservedCycling>> {
  const sites = siteFiles.length > 0 ? await readCountSites(siteFiles, options) : undefined;
  const roles = { ...OBSERVED_CYCLING_ROLES, site: COUNT_ROLES['site'], ...PLACE_ROLES };
  const { value, notices } = await readSource(files, roles, options, (source, _, findings) =>
    observedOf(rowsOf(source, 'observed cycling', findings), sites?.value, options, findings),
  );
  return { value, notices: [...(sites?.notices ?? []), ...notices] };
}
