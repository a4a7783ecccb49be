import { count, plural } from '@modeshare/diagnostics';
import type { LinkTable } from '@modeshare/network';
import { placeName, quote, type Findings } from '../findings.js';
import type { InputFile, Reading, ReadOptions } from '../input.js';
import { readSource, type Source } from '../source.js';
import { readColumns, type Columns } from '../table/columns.js';
import { rolesPresent, type Role, type Roles } from '../table/roles.js';

type LinkRole = 'from' | 'to' | 'free-flow-time' | 'capacity' | 'b' | 'power' | 'slope' | 'length' | 'toll';
type Costs = Pick<LinkTable, 'freeFlowTime' | 'delayAtCapacity' | 'capacity' | 'power'>;

const node = (aliases: string): Role => ({ type: 'text', required: true, aliases: aliases.split(' ') });
const amount = (aliases: string): Role => ({ type: 'number', least: 0, aliases: aliases.split(' ') });

export const LINK_ROLES: Roles<LinkRole> = {
  from: node('init_node from_node from_node_id from_id a_node tail tail_node start_node source u a'),
  // In a table of A and B nodes, B is taken here before it can be BPR's b.
  to: node('term_node to_node to_node_id to_id b_node head head_node end_node target v b'),
  'free-flow-time': {
    ...amount('fftt fft vdf_fftt vdf_fftt1 t0 free_flow_time_min free_flow free_time travel_time time minutes'),
    required: true,
  },
  capacity: amount('cap vdf_cap vdf_cap1 capacity_vph'),
  b: amount('alpha bpr_alpha bpr_b vdf_alpha vdf_alpha1'),
  power: amount('beta bpr_beta bpr_power vdf_beta vdf_beta1 exponent'),
  slope: amount('congestion_slope'),
  length: { ...amount('distance dist length_km length_m length_mi length_miles length_ft'), inEveryPart: true },
  toll: { type: 'number', aliases: [], inEveryPart: true },
};

/** Those of b and power are the Bureau of Public Roads' own. */
const DEFAULTS = { b: 0.15, power: 4, length: 0, toll: 0 };

/** A link this many times longer than nine in ten of the rest is likely to be in another unit. */
const WILD_LENGTH_RATIO = 200;

function withDefault(data: Columns<LinkRole>, role: keyof typeof DEFAULTS, findings: Findings): Float64Array {
  const values = data.numbers(role);
  const fallback = DEFAULTS[role];
  const empty = values.filter(Number.isNaN).length;
  // Many networks have no tolls or lengths at all, which needs no remark.
  if (empty > 0 && (fallback !== 0 || data.has(role))) {
    findings.note(`default-${role}`, `${role} is not given for ${plural(empty, 'link')}, and is taken as ${fallback}.`);
  }
  return values.map((value) => (Number.isNaN(value) ? fallback : value));
}

function costsOf(data: Columns<LinkRole>, findings: Findings): Costs {
  const ones = (): Float64Array => new Float64Array(data.rows).fill(1);
  const costs = {
    freeFlowTime: data.numbers('free-flow-time'),
    delayAtCapacity: new Float64Array(data.rows),
    capacity: ones(),
    power: ones(),
  };
  if (data.has('slope')) {
    if (data.has('capacity')) findings.note('linear-costs', 'it has a slope, so its capacity is not used.');
    findings.facts.set('costs', 'linear');
    return { ...costs, delayAtCapacity: data.numbers('slope') };
  }
  findings.facts.set('costs', data.has('capacity') ? 'BPR' : 'constant');
  if (!data.has('capacity')) {
    findings.note('constant-costs', 'it has no capacity or slope, so times do not rise with traffic.');
    return costs;
  }

  const b = withDefault(data, 'b', findings);
  const power = withDefault(data, 'power', findings);
  data.numbers('capacity').forEach((capacity, row) => {
    const delay = costs.freeFlowTime[row] * b[row];
    if (power[row] === 0) costs.freeFlowTime[row] += delay;
    else if (capacity > 0) {
      costs.delayAtCapacity[row] = delay;
      costs.capacity[row] = capacity;
      costs.power[row] = power[row];
    } else if (capacity === 0 && delay > 0) {
      const remedy = 'Give a capacity above 0, set b to 0 for a constant time, or remove a link that is closed.';
      data.fault('no-capacity', 'capacity', row, 'a capacity of 0', remedy);
    }
  });
  return costs;
}

function flagWildLengths(data: Columns<LinkRole>, findings: Findings): void {
  const lengths = data.numbers('length');
  const sorted = lengths.filter((length) => length > 0).sort();
  const usual = sorted[Math.floor(0.9 * (sorted.length - 1))];
  const wild = [...lengths.keys()].filter((row) => lengths[row] > WILD_LENGTH_RATIO * usual);
  if (wild.length === 0) return;
  const more = wild.length > 1 ? ` (${count(wild.length - 1)} more like it)` : '';
  findings.warn(
    'wild-lengths',
    `${placeName(data.place(wild[0]))} has ${lengths[wild[0]]} in ${quote(data.header('length', wild[0]))}, where most links have ${usual} ` +
      `or less${more}. Check that all lengths are in one unit.`,
  );
}

export function namesLinks(headers: string[], options: ReadOptions): boolean {
  const present = rolesPresent(headers, LINK_ROLES, options);
  return ['from', 'to', 'free-flow-time'].every((role) => present.includes(role));
}

export async function linksOf(source: Source, options: ReadOptions, findings: Findings): Promise<LinkTable> {
  const timed = (headers: string[]): boolean => rolesPresent(headers, LINK_ROLES, options).includes('free-flow-time');
  if (source.kind === 'osm' || (source.kind === 'layer' && !timed(source.table.headers))) {
    throw findings.refusal(
      'it is a street map, not a table of links with from, to and free-flow-time.\n' +
        'Add --zones, so that trips can be placed on its streets.',
    );
  }
  if (source.kind === 'tntp' && source.holds === 'trips') {
    throw findings.refusal('it is a table of trips, not a network.\nGive it as --od, and the net file as --network.');
  }
  const present = rolesPresent(source.table.headers, LINK_ROLES, options);
  const needed = present.includes('slope') ? 'slope' : 'capacity';
  const roles = { ...LINK_ROLES, [needed]: { ...LINK_ROLES[needed], required: present.includes(needed) } };
  const data = await readColumns<LinkRole>(source.table, roles, source.kind === 'tntp' ? {} : options, findings);
  if (data.rows === 0) throw findings.refusal('it has no links.\nGive a row for each directed link.');

  const metadata = source.kind === 'tntp' ? source.metadata : undefined;
  const stated = metadata?.get('NUMBER OF LINKS') ?? NaN;
  if (Math.abs(stated - data.rows) > 0) {
    const problem = `it has ${plural(data.rows, 'link')}, but NUMBER OF LINKS is ${count(stated)}`;
    findings.warn('tntp-links', `${problem}. It may be cut short.`);
  }
  flagWildLengths(data, findings);
  const firstThruNode = metadata?.get('FIRST THRU NODE') ?? -Infinity;
  return {
    from: data.text('from'),
    to: data.text('to'),
    ...costsOf(data, findings),
    length: withDefault(data, 'length', findings),
    toll: withDefault(data, 'toll', findings),
    endsAtCentroid: Float64Array.from(data.text('to'), (id) => (Number(id) < firstThruNode ? 1 : 0)),
  };
}

/** The directed links of a traffic model, from TNTP or any table. */
export function readLinks(files: InputFile[], options: ReadOptions): Promise<Reading<LinkTable>> {
  return readSource(files, LINK_ROLES, options, linksOf);
}
