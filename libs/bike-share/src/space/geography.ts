import { count, InputError } from '@modeshare/diagnostics';
import { planeAround, PointIndex, type LonLat, type Point } from '@modeshare/network';
import { memoised } from '@modeshare/numerics';
import type { Place } from '../inputs.js';
import type { ServiceArea, Settings } from '../settings.js';
import { OFF_STREET_M, StreetWalks } from './footways.js';
import { peopleIn } from './residents.js';

const MAX_CELLS = 3_000_000;
/** A category with fewer places within reach joins "other". */
const MIN_PLACES = 5;
const MAX_CATEGORIES = 20;
/** Each brings two parameters, and so two moments. */
const STATIONS_A_CATEGORY = 20;
/** The paper's choice set. */
const CLOSEST = 4;

/** The sources that have the same nearest stations. They lie side by side in every array of sources. */
export interface ChoiceSet {
  /** Those stations, rising: the whole choice set if it is by number, and else the nearest four. People go by their availability. */
  closest: number[];
  /** All that any of the sources considers, rising. */
  stations: number[];
  first: number;
  end: number;
  /** The walk from source i to its j-th station is at `firstWalk + (i - first) * stations.length + j`. */
  firstWalk: number;
}

/** Where trips may start: the cells of a grid, and the points of interest. */
export interface Geography {
  stations: Point[];
  sources: Point[];
  /** 0 for a cell, and else 1 more than its category's position. */
  kind: Int32Array;
  /** A cell's km², or a place's weight. */
  size: Float64Array;
  people: Float64Array;
  /** To the nearest rail station, up to a kilometre. */
  railKm: Float64Array;
  categories: string[];
  sets: ChoiceSet[];
  /** Of each source. */
  setOf: Int32Array;
  walkKm: Float64Array;
  /** 0 for a walk to a station that only other sources of the set consider. */
  isInReach: Uint8Array;
  /** For each station, those that share a choice set with it. */
  neighbours: number[][];
  /** Those of them that are with it among some source's `closest`. */
  closeNeighbours: number[][];
  /** For each station, the nearest of those, or −1. */
  nearest: Int32Array;
  /** The walk from a source to a station. Along streets it is divided by their usual detour, which keeps it on the scale of straight lines. */
  kmTo(source: Point, station: Point): number;
  toPlane(place: LonLat): Point;
  toPlace(point: Point): LonLat;
}

interface Members {
  closest: number[];
  sources: number[];
  /** By each source. */
  considered: number[][];
}

type Reach = Pick<Settings, 'gridM' | 'maxWalkM' | 'choiceSet'>;

/** The grid also covers `beyond`, where stations might open. Sources that reach no station have an empty set. */
export function geographyOf(city: ServiceArea, reach: Reach, beyond: LonLat[] = []): Geography {
  const { places = [], residents } = city;
  const renting = rentingStations(city);
  const sites = renting.map((s) => city.stations[s].place);
  const { toPlane, toPlace } = planeFor(sites);
  const [stations, around] = [city.stations.map(({ place }) => toPlane(place)), [...sites, ...beyond]];
  const [index, reached] = [sites, around].map((some) => new PointIndex(some, toPlace([0, 0])));
  const cells = cellsAround(around.map(toPlane), reach);
  const near = places.filter(({ place }) => reached.near(place, reach.maxWalkM, 1).length > 0);
  // Only those near today's stations decide the categories, so that `beyond` leaves the model as it is.
  const categories = categoriesOf(
    near.filter(({ place }) => index.near(place, reach.maxWalkM, 1).length > 0),
    sites.length,
  );
  const kindOf = ({ category }: Place): number =>
    1 + categories.indexOf(categories.includes(category) ? category : 'other');
  const counted = near.filter((place) => kindOf(place) > 0);

  const points = [...cells, ...counted.map(({ place }) => toPlane(place))];
  const kmTo = walksIn(city, reach, toPlace);
  const members = new Map<string, Members>();
  points.forEach((point, i) => {
    const nearby = index
      .near(toPlace(point), reach.maxWalkM, (!city.footways && reach.choiceSet) || Infinity)
      .map((k) => renting[k]);
    const considered = city.footways
      ? nearby
          .map((s) => ({ s, km: kmTo(point, stations[s]) }))
          .filter(({ km }) => 1000 * km <= reach.maxWalkM)
          .sort((a, b) => a.km - b.km)
          .slice(0, reach.choiceSet || Infinity)
          .map(({ s }) => s)
      : nearby;
    const closest = considered.slice(0, reach.choiceSet || CLOSEST).sort((a, b) => a - b);
    const key = closest.join();
    const set = members.get(key) ?? { closest, sources: [], considered: [] };
    members.set(key, set);
    set.sources.push(i);
    set.considered.push(considered);
  });

  const order = [...members.values()].flatMap(({ sources }) => sources);
  const sources = order.map((i) => points[i]);
  const people = residents ? peopleIn(cells.map(toPlace), reach.gridM, residents) : [];
  const rail = places.filter(({ category }) => category === 'rail').map(({ place }) => place);
  const railIndex = rail.length > 0 ? new PointIndex(rail) : undefined;
  const railKmOf = (point: Point): number => {
    const [nearest] = railIndex?.near(toPlace(point), 1000, 1) ?? [];
    return nearest === undefined ? 1 : kmBetween(point, toPlane(rail[nearest]));
  };
  return {
    stations,
    sources,
    kind: Int32Array.from(order, (i) => (i < cells.length ? 0 : kindOf(counted[i - cells.length]))),
    size: Float64Array.from(order, (i) =>
      i < cells.length ? (reach.gridM / 1000) ** 2 : counted[i - cells.length].weight,
    ),
    people: Float64Array.from(order, (i) => people[i] ?? 0),
    railKm: Float64Array.from(sources, railKmOf),
    categories,
    ...layOut([...members.values()], sources, stations, kmTo),
    kmTo,
    toPlane,
    toPlace,
  };
}

function walksIn({ footways }: ServiceArea, { maxWalkM }: Reach, toPlace: Geography['toPlace']): Geography['kmTo'] {
  if (!footways) return kmBetween;
  const walks = new StreetWalks(footways.streets, footways.detour * maxWalkM);
  const placeOf = memoised(toPlace);
  return (source, station) =>
    walks.joinOf(placeOf(station)).offM > OFF_STREET_M
      ? kmBetween(source, station)
      : walks.metres(placeOf(source), placeOf(station)) / footways.detour / 1000;
}

export function rentingStations({ stations, idle = [] }: ServiceArea): number[] {
  return [...stations.keys()].filter((s) => !idle.includes(s));
}

export function kmBetween(a: Point, b: Point): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2) / 1000;
}

/** The centres of the cells within reach of any of the points. */
export function cellsAround(points: Point[], { gridM, maxWalkM }: Omit<Reach, 'choiceSet'>): Point[] {
  const cells = new Map<number, Point>();
  for (const [x, y] of points) {
    for (let row = Math.ceil((y - maxWalkM) / gridM - 0.5); (row + 0.5) * gridM <= y + maxWalkM; row++) {
      const across = Math.sqrt(Math.max(maxWalkM ** 2 - ((row + 0.5) * gridM - y) ** 2, 0));
      for (let column = Math.ceil((x - across) / gridM - 0.5); (column + 0.5) * gridM <= x + across; column++) {
        const key = row * 2 ** 23 + column;
        if (!cells.has(key)) cells.set(key, [(column + 0.5) * gridM, (row + 0.5) * gridM]);
      }
    }
    if (cells.size > MAX_CELLS)
      throw new InputError(
        `The grid would have over ${count(MAX_CELLS)} cells. Make them larger, with --assume gridM=50.`,
      );
  }
  return [...cells.values()];
}

export function planeFor(sites: LonLat[]): Pick<Geography, 'toPlane' | 'toPlace'> {
  // The median, so that a depot on another continent does not bend the map.
  const [lon, lat] = [0, 1].map((axis) => sites.map((site) => site[axis]).sort((a, b) => a - b)[sites.length >> 1]);
  const toPlane = planeAround([lon, lat]);
  const [east, north] = toPlane([lon + 1, lat + 1]);
  return { toPlane, toPlace: ([x, y]) => [lon + x / east, lat + y / north] };
}

function categoriesOf(places: Place[], stations: number): string[] {
  const counts = new Map<string, number>();
  for (const { category } of places) counts.set(category, (counts.get(category) ?? 0) + 1);
  const common = [...counts]
    .filter(([category, found]) => found >= MIN_PLACES && category !== 'other')
    .sort(([first, a], [second, b]) => Number(second === 'rail') - Number(first === 'rail') || b - a)
    .slice(0, Math.min(MAX_CATEGORIES, Math.ceil(stations / STATIONS_A_CATEGORY)))
    .map(([category]) => category);
  const others = places.filter(({ category }) => !common.includes(category)).length;
  return [...common.sort(), ...(others >= MIN_PLACES ? ['other'] : [])];
}

function layOut(
  members: Members[],
  sources: Point[],
  stations: Point[],
  kmTo: Geography['kmTo'],
): Pick<Geography, 'sets' | 'setOf' | 'walkKm' | 'isInReach' | 'neighbours' | 'closeNeighbours' | 'nearest'> {
  let [first, walks] = [0, 0];
  const sets = members.map(({ closest, considered }): ChoiceSet => {
    const all = [...new Set(considered.flat())].sort((a, b) => a - b);
    const set = { closest, stations: all, first, end: (first += considered.length), firstWalk: walks };
    walks += considered.length * all.length;
    return set;
  });
  const [setOf, walkKm, isInReach] = [new Int32Array(sources.length), new Float64Array(walks), new Uint8Array(walks)];
  sets.forEach((set, k) => {
    setOf.fill(k, set.first, set.end);
    members[k].considered.forEach((own, row) => {
      for (const s of own) {
        const at = set.firstWalk + row * set.stations.length + set.stations.indexOf(s);
        walkKm[at] = kmTo(sources[set.first + row], stations[s]);
        isInReach[at] = 1;
      }
    });
  });
  const sharing = (groups: number[][]): number[][] => {
    const found = stations.map(() => new Set<number>());
    for (const group of groups) for (const s of group) for (const other of group) if (other !== s) found[s].add(other);
    return found.map((others) => [...others].sort((a, b) => a - b));
  };
  const closeNeighbours = sharing(sets.map(({ closest }) => closest));
  const nearest = Int32Array.from(
    closeNeighbours,
    (others, s) =>
      others.toSorted((a, b) => kmTo(stations[a], stations[s]) - kmTo(stations[b], stations[s]) || 0).at(0) ?? -1,
  );
  return {
    sets,
    setOf,
    walkKm,
    isInReach,
    neighbours: sharing(sets.map((set) => set.stations)),
    closeNeighbours,
    nearest,
  };
}
