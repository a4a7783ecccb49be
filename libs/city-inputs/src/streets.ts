import {
  JUNCTION_CONTROLS,
  splitIntoStreets,
  withBarriers,
  withLooseFerries,
  withTrafficSigns,
  withTurnRestrictions,
  type Barrier,
  type StreetMap,
} from '@modeshare/city';
import { count, plural } from '@modeshare/diagnostics';
import { Tally, type Findings, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { readSource } from '@modeshare/formats';
import { STREET_ROLES } from './street-properties.js';
import { networkOf, type Network, type NetworkOptions } from './ways.js';

function tallyOf(reasons: string[]): Tally {
  const tally = new Tally();
  for (const reason of reasons) tally.add(reason);
  return tally;
}

const cycleBarriersOn = ({ streets }: StreetMap): number =>
  streets.reduce((all, { cycleBarriers = 0 }) => all + cycleBarriers, 0);
const bollardedIn = ({ streets }: StreetMap): number => streets.filter(({ hasBollard }) => hasBollard).length;

function withBarriersNoted(unbarred: StreetMap, barriers: Barrier[], findings: Findings): StreetMap {
  if (barriers.length === 0) return unbarred;
  const { map, leftOut } = withBarriers(unbarred, barriers);
  const effects = `they bar cars from ${plural(bollardedIn(map), 'street')}, and slow cyclists in ${plural(cycleBarriersOn(map), 'place')}`;
  const rest = leftOut.length > 0 ? ` It left out ${count(leftOut.length)}: ${tallyOf(leftOut).list()}.` : '';
  findings.note('barriers', `read ${plural(barriers.length, 'barrier')}; ${effects}.${rest}`);
  return map;
}

/** Splits a network's ways into streets, puts its signs, turn restrictions and barriers on them, and adds its ferries. */
export function streetMapOf(network: Network, findings: Findings): StreetMap {
  const { ways, drivingSide, controls, signs = [], restrictions = [], barriers = [], ferries = [] } = network;
  const split = { ...splitIntoStreets(ways), drivingSide };
  for (const junction of split.junctions) {
    const control = controls?.get(junction.id);
    if (control) junction.control = control;
  }

  const signed = withTrafficSigns(split, signs);
  if (signed.leftOut.length > 0) {
    const some = `${count(signed.leftOut.length)} of its ${plural(signs.length, 'signal or sign', 'signals and signs')}`;
    findings.note('signs-left-out', `left out ${some}: ${tallyOf(signed.leftOut).list()}.`);
  }

  const { map, leftOut } = withTurnRestrictions(
    signed.map,
    restrictions.filter((one) => typeof one !== 'string'),
  );
  const unused = tallyOf([...restrictions.filter((one) => typeof one === 'string'), ...leftOut]);
  if (unused.total > 0) {
    const some = `${count(unused.total)} of its ${plural(restrictions.length, 'turn restriction')}`;
    findings.note('restrictions-left-out', `left out ${some}: ${unused.list(10)}.`);
  }
  if (restrictions.length > 0)
    findings.facts.set(
      'turn restrictions',
      `${count(restrictions.length - unused.total)} of ${count(restrictions.length)} apply`,
    );
  return withLooseFerries(withBarriersNoted(map, barriers, findings), ferries);
}

/** Counts of what holds traffic up at junctions and between them, and of ferries. */
export function describeControls(map: StreetMap, facts: Map<string, string>): void {
  const { junctions, streets, bannedTurns = [], drivingSide = 'right' } = map;
  const describe = (label: string, amount: number): void => {
    if (amount > 0) facts.set(label, count(amount));
  };
  describe('banned turns', bannedTurns.length);
  for (const control of JUNCTION_CONTROLS) {
    const label = control === 'roundabout' ? 'mini-roundabouts' : `${control} junctions`;
    describe(label, junctions.filter((junction) => junction.control === control).length);
  }
  describe('streets that give way', streets.filter(({ givesWay }) => givesWay).length);
  describe(
    'mid-block signals',
    streets.reduce((all, { midBlockSignals = 0 }) => all + midBlockSignals, 0),
  );
  describe('streets barred to cars', bollardedIn(map));
  describe('barriers that slow cyclists', cycleBarriersOn(map));
  describe('ferries', streets.filter(({ ferry }) => ferry).length);
  facts.set('traffic keeps', drivingSide);
}

export interface Streets extends Required<Pick<Network, 'attribution' | 'hasZones' | 'isCut'>> {
  map: StreetMap;
  /** The same file can be read for buildings and land use. */
  hasLandUse: boolean;
}

/** A city's streets and junctions, from OpenStreetMap, GMNS or a layer. */
export function readStreets(
  files: InputFile[],
  options: ReadOptions,
  wanted?: NetworkOptions,
): Promise<Reading<Streets>> {
  return readSource(
    files,
    STREET_ROLES,
    options,
    async (source, _, findings) => {
      const network = await networkOf(source, options, findings, wanted);
      return {
        map: streetMapOf(network, findings),
        attribution: network.attribution,
        hasZones: network.hasZones ?? false,
        isCut: network.isCut ?? false,
        hasLandUse: source.kind === 'osm',
      };
    },
    ['line'],
  );
}
