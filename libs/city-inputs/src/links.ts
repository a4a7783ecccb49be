import type { LinkTable } from '@modeshare/city';
import { count, plural, someOf } from '@modeshare/diagnostics';
import { quote, type Findings, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import {
  constantCosts,
  costsOf,
  flagWildLengths,
  gmnsTrafficModel,
  readSource,
  refuseLoneLinks,
  withDefault,
  type Costs,
  type Source,
  type TrafficModel,
} from '@modeshare/formats';
import {
  columnsTellingApart,
  headerKey,
  keysOfRows,
  readColumns,
  rolesPresent,
  textRole,
  unusedColumns,
  type Columns,
  type Role,
  type Roles,
  type Table,
} from '@modeshare/tables';
import { carLinks } from './link-directions.js';

type LinkRole = 'from' | 'to' | 'free-flow-time' | 'capacity' | 'b' | 'power' | 'slope' | 'length' | 'toll';

const node = (aliases: string): Role => ({ type: 'text', required: true, aliases: aliases.split(' ') });
const amount = (aliases: string): Role => ({ type: 'number', least: 0, aliases: aliases.split(' ') });

export const LINK_ROLES: Roles<LinkRole> = {
  from: node('init_node from_node from_node_id from_id a_node tail tail_node start_node source u a'),
  // In a table of A and B nodes, B is taken here before it can be BPR's b.
  to: node('term_node to_node to_node_id to_id b_node head head_node end_node target v b'),
  'free-flow-time': {
    ...amount('fftt fft vdf_fftt vdf_fftt1 t0 free_flow_time_min free_flow free_time travel_time time minutes'),
    unit: 'minutes',
  },
  capacity: amount('cap vdf_cap vdf_cap1 capacity_vph'),
  b: amount('alpha bpr_alpha bpr_b vdf_alpha vdf_alpha1'),
  power: amount('beta bpr_beta bpr_power vdf_beta vdf_beta1 exponent'),
  slope: amount('congestion_slope'),
  length: { ...amount('distance dist length_km length_m length_mi length_miles length_ft'), inEveryPart: true },
  toll: { type: 'number', aliases: [], inEveryPart: true },
};

function statedCosts(data: Columns<LinkRole>, findings: Findings): Costs {
  const minutes = data.numbers('free-flow-time');
  if (data.has('slope')) {
    if (data.has('capacity')) findings.note('linear-costs', 'it has a slope, so its capacity is not used.');
    findings.facts.set('costs', 'linear');
    return { ...constantCosts(minutes), delayAtCapacity: data.numbers('slope') };
  }
  if (data.has('capacity')) return costsOf(data, minutes, data.numbers('capacity'), findings);
  findings.facts.set('costs', 'constant');
  findings.note('constant-costs', 'it has no capacity or slope, so times do not rise with traffic.');
  return constantCosts(minutes);
}

const VERSIONS = /^(.*(period|scenario|timeofday|daytype)|(model|network)?year|tod|hour|day|date|alternative|case)$/;
const SIDED = ['free-flow-time', 'capacity', 'b', 'power', 'slope', 'length', 'toll'] as const;

/** The directions and modes of a link, and each direction's own values, under headers such as capacity_ab or BA_Time. */
export const LINK_SIDE_ROLES: Roles = {
  'link-direction': textRole('direction dir oneway is_oneway directed two_way bidirectional'),
  'link-cars': textRole('allow_car car_allowed allow_auto auto_allowed is_auto'),
  'link-modes': textRole('modes allowed_modes allowed_uses mode tsysset'),
  ...Object.fromEntries(
    SIDED.flatMap((role) =>
      ['ab', 'ba'].map((side) => {
        const aliases = [role, ...LINK_ROLES[role].aliases].flatMap((name) => [`${name} ${side}`, `${side} ${name}`]);
        return [`${role}-${side}`, { ...LINK_ROLES[role], aliases }];
      }),
    ),
  ),
};

const ALL_ROLES: Roles = { ...LINK_ROLES, ...LINK_SIDE_ROLES };

function hasTimes(headers: string[], options: ReadOptions): boolean {
  return rolesPresent(headers, ALL_ROLES, options).some((role) => role.startsWith('free-flow-time'));
}

export function namesLinks(headers: string[], options: ReadOptions): boolean {
  const present = rolesPresent(headers, LINK_ROLES, options);
  return present.includes('from') && present.includes('to') && hasTimes(headers, options);
}

/** A time is needed only on the links that cars use, so it is required here only to ask for its column. */
function rolesOf({ headers }: Table, options: ReadOptions): Roles {
  return { ...ALL_ROLES, 'free-flow-time': { ...LINK_ROLES['free-flow-time'], required: !hasTimes(headers, options) } };
}

/** Two links may join the same nodes, but a link that is listed for each period or year is one link. */
async function refuseRepeatedNetwork(data: Columns<string>, table: Table, findings: Findings): Promise<void> {
  const ends = [data.text('from'), data.text('to')];
  const { distinct } = keysOfRows(data.rows, ends);
  if (distinct === data.rows || findings.hasFaults) return;
  const versions = (await unusedColumns(table, findings)).filter(({ header }) => VERSIONS.test(headerKey(header)));
  const [version] = columnsTellingApart(ends, versions);
  if (!version) return;
  const [header, levels] = [version.header, [...new Set(version.values)]];
  throw findings.refusal(
    `some links have a row for each ${quote(header)}: ${someOf(levels.map(quote))}.\nChoose one, as with --where ${quote(`${header}=${levels[0]}`)}.`,
  );
}

async function listedLinks(source: Source, options: ReadOptions, findings: Findings): Promise<LinkTable> {
  if (source.kind === 'osm' || (source.kind === 'layer' && !hasTimes(source.table.headers, options))) {
    throw findings.refusal(
      'it is a street map, not a table of links with from, to and free-flow-time.\n' +
        'Add --zones, so that trips can be placed on its streets.',
    );
  }
  if (source.kind === 'tntp' && source.holds === 'trips') {
    throw findings.refusal('it is a table of trips, not a network.\nGive it as --od, and the net file as --network.');
  }
  if (!hasTimes(source.table.headers, options)) refuseLoneLinks(source.table, findings);
  const listed = await readColumns<string>(
    source.table,
    rolesOf(source.table, options),
    source.kind === 'tntp' ? {} : options,
    findings,
  );
  if (listed.rows === 0) throw findings.refusal('it has no links.\nGive a row for each directed link.');
  await refuseRepeatedNetwork(listed, source.table, findings);
  const data = carLinks(listed, findings);
  for (const role of ['free-flow-time', data.has('slope') ? 'slope' : 'capacity'].filter(data.has)) {
    data.numbers(role).forEach((value, row) => {
      if (Number.isNaN(value) && !findings.faultPositions.has(data.place(row).position))
        data.fault('empty', role, row, 'it is empty', 'Fill it in, or remove the link.');
    });
  }

  const metadata = source.kind === 'tntp' ? source.metadata : undefined;
  const stated = metadata?.get('NUMBER OF LINKS') ?? NaN;
  if (Math.abs(stated - listed.rows) > 0) {
    const problem = `it has ${plural(listed.rows, 'link')}, but NUMBER OF LINKS is ${count(stated)}`;
    findings.warn('tntp-links', `${problem}. It may be cut short.`);
  }
  flagWildLengths(data, findings);
  const firstThruNode = metadata?.get('FIRST THRU NODE') ?? -Infinity;
  return {
    from: data.text('from'),
    to: data.text('to'),
    ...statedCosts(data, findings),
    length: withDefault(data, 'length', findings),
    toll: withDefault(data, 'toll', findings),
    endsAtCentroid: Float64Array.from(data.text('to'), (id) => (Number(id) < firstThruNode ? 1 : 0)),
  };
}

export async function trafficModelOf(source: Source, options: ReadOptions, findings: Findings): Promise<TrafficModel> {
  if (source.kind === 'table' && source.gmns) return gmnsTrafficModel(source.table, source.gmns, options, findings);
  return { links: await listedLinks(source, options, findings), zoneNodes: [] };
}

/** The directed links of a traffic model, from TNTP, GMNS or any table. */
export async function readLinks(
  files: InputFile[],
  options: ReadOptions,
): Promise<Reading<LinkTable> & Pick<TrafficModel, 'zoneNodes'>> {
  const { value, notices } = await readSource(files, ALL_ROLES, options, trafficModelOf, ['line']);
  return { value: value.links, notices, zoneNodes: value.zoneNodes };
}
