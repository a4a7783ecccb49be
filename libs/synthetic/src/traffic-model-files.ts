import { seededRandom, sum } from '@modeshare/numerics';
import type { TextFile } from './files.js';
import { gravityFlows, scaledTo, type Flow } from './commuting.js';
import { divideCity } from './districts.js';
import { isArterial, type Highway } from './road-plan.js';
import { growStreets, junctionKey, type Street } from './street-network.js';
import { distanceBetween, type Cell } from './terrain.js';

interface Link {
  from: number;
  to: number;
  capacity: number;
  km: number;
  speedKph: number;
  type: number;
}

/** Vehicles an hour in one lane, and the number that marks the class in the file. */
const CLASSES: Record<Highway, { laneCapacity: number; type: number }> = {
  primary: { laneCapacity: 900, type: 1 },
  secondary: { laneCapacity: 850, type: 2 },
  tertiary: { laneCapacity: 800, type: 3 },
  residential: { laneCapacity: 400, type: 4 },
  cycleway: { laneCapacity: 0, type: 0 },
};
const CONNECTOR = { capacity: 10_000, km: 0.1, speedKph: 30, type: 5 };
const CONNECTORS_PER_ZONE = 2;
/** Keeps blocks the size of the demo city's, however many there are. */
const ACROSS_M_PER_ROOT_STREET = 170;
/** Crow-flies vehicle-km for each km of arterial capacity. At equilibrium most main roads are then 0.5 to 1.2 full. */
const PEAK_LOAD = 0.6;
const ENTRIES_PER_LINE = 5;

/** A generated city's peak hour as a TNTP network and trip table, in kilometres, minutes and vehicles. */
export function trafficModelFiles({ links, zones, seed }: { links: number; zones: number; seed: number }): TextFile[] {
  const streetCount = Math.round(links / 2) - CONNECTORS_PER_ZONE * zones;
  if (zones < 2 || streetCount < Math.max(200, 4 * zones)) {
    throw new RangeError(
      `A city needs 2 or more zones, 200 streets, and 12 links a zone; got ${links} links and ${zones} zones.`,
    );
  }
  const random = seededRandom(seed);
  const network = growStreets(streetCount, ACROSS_M_PER_ROOT_STREET * Math.sqrt(streetCount), random);
  const districts = divideCity(network, zones, random);

  const nodes = new Map<string, number>();
  const nodeAt = (cell: Cell): number => {
    const node = nodes.get(junctionKey(cell)) ?? zones + nodes.size + 1;
    nodes.set(junctionKey(cell), node);
    return node;
  };
  const roads = network.streets.filter(({ road }) => road.highway !== 'cycleway');
  const roadLinks = roads.flatMap((street) => linksOf(street, nodeAt));
  const connectors = districts.flatMap(({ seat, junctions }, zone) =>
    junctions
      .toSorted((a, b) => distanceBetween(a, seat) - distanceBetween(b, seat))
      .slice(0, CONNECTORS_PER_ZONE)
      .flatMap((cell) => bothWays({ ...CONNECTOR, from: zone + 1, to: nodeAt(cell) })),
  );

  const arterials = roads.filter(({ road }) => isArterial(road)).flatMap((street) => linksOf(street, nodeAt));
  const capacityKm = sum(arterials.map(({ capacity, km }) => capacity * km));
  const flows = scaledTo(gravityFlows(network.terrain, districts, { centrePull: 2, decayKm: 3 }, random), 1);
  const meanTripKm = sum(flows.map(({ trips, km }) => trips * km));
  return [
    { name: 'city_net.tntp', text: networkFile([...connectors, ...roadLinks], zones, zones + nodes.size) },
    { name: 'city_trips.tntp', text: tripsFile(scaledTo(flows, (PEAK_LOAD * capacityKm) / meanTripKm), zones) },
  ];
}

function linksOf({ from, to, road, line, lanes, speedKph }: Street, nodeAt: (cell: Cell) => number): Link[] {
  const { laneCapacity, type } = CLASSES[road.highway];
  const km = sum(line.slice(1).map((point, k) => distanceBetween(line[k], point))) / 1000;
  const link = { from: nodeAt(from), to: nodeAt(to), capacity: laneCapacity * lanes, km, speedKph, type };
  return road.oneway ? [link] : bothWays({ ...link, capacity: link.capacity / 2 });
}

function bothWays(link: Link): Link[] {
  return [link, { ...link, from: link.to, to: link.from }];
}

function networkFile(links: Link[], zones: number, nodes: number): string {
  const rows = links
    .toSorted((a, b) => a.from - b.from || a.to - b.to)
    .map(({ from, to, capacity, km, speedKph, type }) => {
      const minutes = (60 * km) / speedKph;
      return ['', from, to, capacity, km.toFixed(4), minutes.toFixed(6), 0.15, 4, speedKph, 0, type, ';'].join('\t');
    });
  return [
    `<NUMBER OF ZONES> ${zones}`,
    `<NUMBER OF NODES> ${nodes}`,
    `<FIRST THRU NODE> ${zones + 1}`,
    `<NUMBER OF LINKS> ${links.length}`,
    '<END OF METADATA>\n\n',
    '~\tinit_node\tterm_node\tcapacity\tlength\tfree_flow_time\tb\tpower\tspeed\ttoll\tlink_type\t;',
    ...rows,
    '',
  ].join('\n');
}

function tripsFile(flows: Flow[], zones: number): string {
  const entries = Array.from({ length: zones }, (): string[] => []);
  let hundredths = 0;
  for (const { origin, destination, trips } of flows) {
    const rounded = Math.round(100 * trips);
    if (rounded === 0) continue;
    hundredths += rounded;
    const lineEnd = (entries[origin].length + 1) % ENTRIES_PER_LINE === 0 ? '\n' : '';
    entries[origin].push(
      `${String(destination + 1).padStart(5)} : ${(rounded / 100).toFixed(2).padStart(10)};${lineEnd}`,
    );
  }
  return [
    `<NUMBER OF ZONES> ${zones}`,
    `<TOTAL OD FLOW> ${(hundredths / 100).toFixed(2)}`,
    '<END OF METADATA>\n\n',
    ...entries.map((row, origin) => `Origin ${origin + 1}\n${row.join('').trimEnd()}\n`),
  ].join('\n');
}
