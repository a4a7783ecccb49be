import type { Collision } from '@modeshare/appraisal';
import { count } from '@modeshare/diagnostics';
import { quote, Sieve, type Findings, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { asLayer, readSource, rowsOf, type Source } from '@modeshare/formats';
import { drawnShapes, GEOMETRY_ROLE, pointsInColumns } from '@modeshare/geo';
import {
  asWhole,
  DAY_MS,
  headerKey,
  localTimes,
  numberRole,
  readColumns,
  rolesPresent,
  textRole,
  without,
  type Columns,
  type Roles,
} from '@modeshare/tables';

export const COLLISION_ROLES: Roles = {
  'collision-lon': numberRole('longitude lon lng long location_easting_osgr easting x'),
  'collision-lat': numberRole('latitude lat location_northing_osgr northing y'),
  'collision-geometry': GEOMETRY_ROLE,
  severity: textRole('severity_description collision_severity accident_severity most_severe_injury'),
  casualties: { ...numberRole('number_of_casualties injuries_total injured'), least: 0 },
  cycles: textRole('cyclists cyclist pedal_cycles bicycles bicycle cycle'),
  'collision-year': numberRole('collision_year accident_year year'),
  'collision-date': textRole('date collision_date accident_date crash_date'),
};

/** In words, or by the codes of Great Britain's STATS19. */
const SEVERITIES: [Collision['severity'] | 'none', RegExp][] = [
  ['none', /^(none|no(n|apparent|indicationof)?injur|(property)?damageonly|pdo)/],
  ['slight', /^(3$|slight|(suspected)?minor|minimal|non(fatal|incapacitating)|possible|reportednotevident)/],
  ['serious', /^(2$|(very|moderately|less|suspected)?serious|severe|major|incapacitating)/],
  ['fatal', /^(1$|fatal|killed|death)/],
];

/** Reported collisions, a row or a point each, with their worst injury. */
export function readCollisions(files: InputFile[], options: ReadOptions): Promise<Reading<Collision[]>> {
  return readSource(files, COLLISION_ROLES, options, collisionsOf, ['point']);
}

async function collisionsOf(source: Source, options: ReadOptions, findings: Findings): Promise<Collision[]> {
  const rows = rowsOf(await asLayer(source, findings), 'collisions', findings);
  const { headers, unit } = rows.table;
  const present = rolesPresent(headers, COLLISION_ROLES, options);
  const inColumns = ['collision-lon', 'collision-lat'];
  const hasColumns = rows.kind !== 'layer' && inColumns.every((role) => present.includes(role));
  if (
    !present.includes('severity') ||
    !(hasColumns || rows.kind === 'layer' || present.includes('collision-geometry'))
  ) {
    const remedy =
      'Collisions need a severity and a place. Name them with --column severity=HEADER, --column collision-lon=HEADER and --column collision-lat=HEADER.';
    throw findings.wrongColumns(headers, remedy);
  }
  const unread = [
    ...(hasColumns ? ['collision-geometry'] : inColumns),
    ...(present.includes('collision-year') ? ['collision-date'] : []),
  ];
  const data = await readColumns(rows.table, without(COLLISION_ROLES, unread), options, findings);
  const places = hasColumns
    ? await pointsInColumns(data, [['collision-lon', 'collision-lat']], options, findings)
    : (await drawnShapes(rows, data, 'collision-geometry', options, findings)).map(({ parts }) => parts[0] ?? []);
  const [severities, cycles, years] = [severitiesOf(data), cyclesOf(data), yearsOf(data, options, findings)];
  findings.throwFaults();

  const sieve = new Sieve(data.rows, `${unit}s`);
  let kept = sieve.wanted([...places.keys()], 'with no injury', (row) => severities[row] !== 'none');
  kept = sieve.usable(kept, 'with no severity', (row) => severities[row] !== undefined);
  kept = sieve.usable(kept, 'with no place', (row) => places[row].length > 0);
  sieve.report('collisions', 'Check the columns with `modeshare inspect`.', findings);
  findings.facts.set('collisions', count(kept.length));
  const casualties = data.numbers('casualties');
  return kept.flatMap((row) => {
    const severity = severities[row];
    if (!severity || severity === 'none') return [];
    const year = years[row] || undefined;
    return { place: places[row][0], severity, casualties: casualties[row] || 1, hasCycle: cycles?.[row], year };
  });
}

function severitiesOf(data: Columns<string>): ((typeof SEVERITIES)[number][0] | undefined)[] {
  return data.text('severity').map((text, row) => {
    const [severity] = SEVERITIES.find(([, words]) => words.test(headerKey(asWhole(text)))) ?? [];
    const remedy = 'Write fatal, serious or slight; or 1, 2 or 3 for those.';
    if (!severity && text !== '') data.fault('severity', 'severity', row, `${quote(text)} is no severity`, remedy);
    return severity;
  });
}

/** From a number of bicycles, or from yes and no. */
function cyclesOf(data: Columns<string>): boolean[] | undefined {
  if (!data.has('cycles')) return undefined;
  return data.text('cycles').map((text, row) => {
    if (/^(y|yes|true|[1-9]\d*)$/i.test(asWhole(text))) return true;
    if (!/^(n|no|false|0|)$/i.test(asWhole(text)))
      data.fault('cycles', 'cycles', row, `${quote(text)} is no number of bicycles`, 'Write a number, or yes or no.');
    return false;
  });
}

function yearsOf(data: Columns<string>, options: ReadOptions, findings: Findings): Float64Array {
  if (!data.has('collision-date')) return data.numbers('collision-year');
  const { day } = localTimes(data, { date: 'collision-date', hour: 'collision-hour' }, options, findings);
  return day.map((own) => new Date(own * DAY_MS).getUTCFullYear());
}
