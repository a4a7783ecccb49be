import type { LinkTable } from '@modeshare/city';
import { InputError, plural } from '@modeshare/diagnostics';
import type { Findings, ReadOptions } from '@modeshare/files';
import { distanceM } from '@modeshare/network';
import { numberRole, type Columns, type Table } from '@modeshare/tables';
import { costsOf, flagWildLengths, withDefault, type TrafficModel } from '../link-costs.js';
import { barsCars } from './facility-types.js';
import type { Gmns } from './files.js';
import { amount, readLinkRows, type Link, type SHARED_ROLES } from './link-rows.js';
import { placesOf, zoneNodesOf, type Nodes } from './nodes.js';
import { speedUnitKph, unitsOf, type Units } from './units.js';

/** The `vdf_` columns are not the specification's, but DTALite and Path4GMNS write them. */
export const GMNS_COST_ROLES = {
  'free-flow-time': amount('vdf_fftt1 vdf_fftt fftt'),
  capacity: amount('cap lane_capacity'),
  'link-capacity': amount('vdf_cap1 vdf_cap'),
  b: amount('vdf_alpha1 vdf_alpha bpr_alpha alpha'),
  power: amount('vdf_beta1 vdf_beta bpr_beta beta'),
  toll: numberRole('vdf_toll'),
};

type Data = Columns<keyof typeof GMNS_COST_ROLES | keyof typeof SHARED_ROLES>;

/** From end to end of each link. Empty where the nodes cannot be put on Earth, which a traffic model does not need. */
async function straightLengthsM(links: Link[], nodes: Nodes, options: ReadOptions): Promise<number[]> {
  try {
    const places = await placesOf(nodes, options, nodes.findings.unheeded());
    return links.map(({ from, to }) => distanceM(places[from], places[to]));
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** Minutes as the file gives them, else from length and speed. */
function freeFlowMinutes(roads: Link[], data: Data, units: Units, findings: Findings): Float64Array {
  const [minutes, lengths, speeds] = (['free-flow-time', 'length', 'free-speed'] as const).map(data.numbers);
  const untimed = roads.filter(({ row }) => Number.isNaN(minutes[row]));
  if (untimed.length === 0) return minutes;
  if (!units.length) {
    findings.warn(
      'gmns-no-units',
      'neither config.csv nor the coordinates give the unit of length, so length ÷ speed is taken to be in hours.',
    );
  }
  const hoursEach = units.length ? units.length.size / 1000 / speedUnitKph(units, findings) : 1;
  for (const { row } of untimed) {
    minutes[row] = lengths[row] === 0 ? 0 : (60 * hoursEach * lengths[row]) / speeds[row];
    if (Number.isFinite(minutes[row])) continue;
    const lacking = Number.isNaN(lengths[row]) ? 'length' : 'free-speed';
    const remedy = 'Give a length and a speed above 0, or leave cars out of its allowed_uses.';
    data.fault('no-time', lacking, row, 'it is empty or 0, so the link has no time', remedy);
  }
  return minutes;
}

/** Of whole links. Where there is none, it is infinite. */
function capacities(roads: Link[], data: Data, findings: Findings): Float64Array {
  const [whole, ofLane, lanes] = (['link-capacity', 'capacity', 'lanes'] as const).map(data.numbers);
  const capacity = new Float64Array(data.rows).fill(Infinity);
  let [unlaned, unlimited] = [0, 0];
  for (const { row } of roads) {
    if (whole[row] >= 0) capacity[row] = whole[row];
    else if (Number.isNaN(ofLane[row])) unlimited++;
    else {
      capacity[row] = ofLane[row] * (lanes[row] || 1);
      if (!lanes[row]) unlaned++;
    }
  }
  if (unlaned > 0) findings.note('gmns-lanes', `lanes are not given for ${plural(unlaned, 'link')}, and count as 1.`);
  if (unlimited > 0) {
    findings.warn('constant-costs', `there is no capacity for ${plural(unlimited, 'link')}, whose times are constant.`);
  }
  return capacity;
}

/** The links that cars may use, in the file's order. An undirected link is followed by its reverse. */
export async function gmnsTrafficModel(
  table: Table,
  gmns: Gmns,
  options: ReadOptions,
  findings: Findings,
): Promise<TrafficModel> {
  const { links, data, nodes } = await readLinkRows(table, gmns, GMNS_COST_ROLES, options, findings);
  const types = data.text('highway');
  const roads = links.filter(({ row, cars }) => cars ?? !barsCars(types[row]));
  if (roads.length === 0)
    throw findings.refusal('no link is open to cars.\nCheck allowed_uses, facility_type and lanes.');
  if (roads.length < links.length) {
    findings.note('links-left-out', `left out ${plural(links.length - roads.length, 'link')} that cars may not use.`);
  }
  flagWildLengths(data, findings);
  const units = unitsOf(nodes.config, data.numbers('length'), await straightLengthsM(links, nodes, options), findings);
  const costs = costsOf(
    data,
    freeFlowMinutes(roads, data, units, findings),
    capacities(roads, data, findings),
    findings,
  );

  const arcs = roads.flatMap((link) => (link.isDirected ? [link] : [link, { ...link, from: link.to, to: link.from }]));
  const byArc = (values: Float64Array): Float64Array => Float64Array.from(arcs, ({ row }) => values[row]);
  const directed: LinkTable = {
    from: arcs.map(({ from }) => nodes.ids[from]),
    to: arcs.map(({ to }) => nodes.ids[to]),
    freeFlowTime: byArc(costs.freeFlowTime),
    delayAtCapacity: byArc(costs.delayAtCapacity),
    capacity: byArc(costs.capacity),
    power: byArc(costs.power),
    length: byArc(withDefault(data, 'length', findings)),
    toll: byArc(data.numbers('toll').map((toll) => toll || 0)),
    endsAtCentroid: Float64Array.from(arcs, ({ to }) => Number(nodes.isCentroid[to])),
  };
  return { links: directed, zoneNodes: zoneNodesOf(nodes) };
}
