import { matchCounts, matchDrives, type OnArcs, type TimedDrive, type TrafficCount } from '@modeshare/city';
import type { SegmentWeights, CountedFlow, ObservedTime } from '@modeshare/congestion';
import { assertInput, count, InputError, note, plural, someOf, warning, type Notice } from '@modeshare/diagnostics';
import type { ValidatedSite } from '@modeshare/figures';
import { membersOf, PointIndex, tailOf, type LonLat } from '@modeshare/network';
import { seededRandom } from '@modeshare/numerics';
import { linkOfArcs } from '@modeshare/traffic';
import type { Model } from '../model/model.js';

/** A drive's end is taken to the nearest junction of the model within this. */
const END_WITHIN_M = 500;

export interface PlacedCount extends CountedFlow {
  source: TrafficCount;
}

export interface PlacedTime extends ObservedTime {
  id: string;
  drives: number;
  /** Kept from the estimator, to test it. */
  heldOut: boolean;
}

/** Counts and times on a model's arcs. */
export interface Observations {
  counts: PlacedCount[];
  /** In a shuffled order. */
  times: PlacedTime[];
  /** The ends of the drives whose route is not known, as nodes of the model's roads. They follow its own pairs. */
  ends: [origin: number, destination: number][];
  unplacedCounts: { source: TrafficCount; reason: string }[];
  unplacedTimes: { id: string; minutes: number; reason: string }[];
}

const alongArcs = ({ arcs, weights }: OnArcs): SegmentWeights => ({ segments: arcs, weights });

/** `holdOut` is the share of the timed routes to keep from the estimator. */
export function placeObservations(
  model: Model,
  given: { counts: TrafficCount[]; drives: TimedDrive[]; checkCounts?: TrafficCount[] },
  { holdOut, seed }: { holdOut: number; seed: number },
): { observations: Observations; notices: Notice[] } {
  // So that the order of a file's rows cannot change a result.
  const drives = ordered(given.drives, ({ points, minutes }) => `${points} ${minutes}`);
  const all = placeCounts(model, given.counts);
  const link = linkOfArcs(model.driving, model.streets.length);
  const linksOf = ({ segments }: PlacedCount): number[] => segments.map((arc) => link[arc]).filter((own) => own >= 0);
  const isChecked = new Set(placeCounts(model, given.checkCounts ?? []).counts.flatMap(linksOf));
  const checkedSites = new Set(
    all.counts.filter((one) => linksOf(one).some((own) => isChecked.has(own))).map(({ site }) => site),
  );
  const [checked, counts] = [true, false].map((is) => all.counts.filter(({ site }) => checkedSites.has(site) === is));
  const placed: Observations = { ...all, counts, times: [], ends: [], unplacedTimes: [] };
  const peakShare = model.assumed.peakShareOfDay;

  const junctionNear = junctionFinder(model);
  const matches = matchDrives(model.streets, drives);
  const routeOf = ({ traced, points }: TimedDrive, d: number): ObservedTime['route'] | string => {
    const match = matches[d];
    if (traced) return 'reason' in match ? match.reason : alongArcs(match);
    const [origin, destination] = points.map(junctionNear);
    if (origin === undefined || destination === undefined)
      return `an end is over ${END_WITHIN_M} m from the modelled roads`;
    if (origin === destination) return 'both ends are at one junction';
    const { pairs, departure, arrival } = model.driving;
    return pairs.origin.length + placed.ends.push([departure[origin], arrival[destination]]) - 1;
  };
  const random = seededRandom(seed);
  const draws = drives.map(random);
  for (const d of [...drives.keys()].sort((a, b) => draws[a] - draws[b])) {
    const { id, minutes } = drives[d];
    const route = routeOf(drives[d], d);
    if (typeof route === 'string') placed.unplacedTimes.push({ id, minutes, reason: route });
    else placed.times.push({ id, minutes, route, drives: drives[d].drives, heldOut: false });
  }
  for (const time of placed.times.slice(0, Math.round(holdOut * placed.times.length))) time.heldOut = true;

  assertInput(
    counts.length + placed.times.length > 0 || checked.length === 0,
    'Every count is on a street of --check-counts too, so none is left to fit to.',
  );
  if (placed.counts.length + placed.times.length === 0) {
    const reasons = new Set([...placed.unplacedCounts, ...placed.unplacedTimes].map(({ reason }) => reason));
    throw new InputError(
      `No count or timed drive lies on the network: ${someOf([...reasons])}. Do they cover the same place?`,
    );
  }
  const sites = someOf([...new Set(checked.map(({ source }) => source.site))]);
  const message = `${plural(checkedSites.size, 'site')} of --counts went unused, as --check-counts tests the fit on the same streets: ${sites}.`;
  return {
    observations: placed,
    notices: [...noticesOn(placed, peakShare), ...(checked.length > 0 ? [warning('checked-counts', message)] : [])],
  };
}

/** In vehicles in the peak hour, and in an order that does not depend on the file's. */
export function placeCounts(
  { streets, assumed }: Model,
  given: TrafficCount[],
): Pick<Observations, 'counts' | 'unplacedCounts'> {
  const sources = inOwnOrder(given);
  const sites = new Map([...new Set(sources.map(({ site }) => site))].map((site, number) => [site, number]));
  const placed: Pick<Observations, 'counts' | 'unplacedCounts'> = { counts: [], unplacedCounts: [] };
  (sources.length > 0 ? matchCounts(streets, sources) : []).forEach((match, c) => {
    const source = sources[c];
    if ('reason' in match) return void placed.unplacedCounts.push({ source, ...match });
    const vehicles = source.vehicles * (source.per === 'day' ? assumed.peakShareOfDay : 1);
    placed.counts.push({ ...alongArcs(match), vehicles, site: sites.get(source.site) ?? c, source });
  });
  return placed;
}

export function inOwnOrder(counts: TrafficCount[]): TrafficCount[] {
  return ordered(counts, ({ place, heading, vehicles }) => `${place} ${heading} ${vehicles}`);
}

export function describeSite(
  { site, road, place, isJunction }: TrafficCount,
  street: string,
): Pick<ValidatedSite, 'site' | 'name' | 'place' | 'kind'> {
  const name = isJunction ? road || street : street || road;
  return { site, name, place: place[place.length >> 1], kind: isJunction ? 'junction' : 'link' };
}

function ordered<T>(items: T[], keyOf: (item: T) => string): T[] {
  const keyed = items.map((item) => ({ item, key: keyOf(item) }));
  return keyed.sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key)).map(({ item }) => item);
}

/** Among the map's junctions that some journey drives from, all of which can reach each other. */
function junctionFinder({ junctions, streets, driving, today }: Model): (place: LonLat) => number | undefined {
  const used = [...today.linkFlow.keys()].flatMap((link) => {
    const [arc] = membersOf(driving.arcsOfLink, link);
    return today.linkFlow[link] > 0 && arc !== undefined ? tailOf(streets, arc) : [];
  });
  if (used.length === 0) return () => undefined;
  const index = new PointIndex(used.map((node) => junctions[node].place));
  return (place) =>
    index
      .near(place, END_WITHIN_M, 1)
      .map((i) => used[i])
      .at(0);
}

function noticesOn({ counts, times, unplacedCounts, unplacedTimes }: Observations, peakShare: number): Notice[] {
  const notices: Notice[] = [];
  if (unplacedCounts.length > 0) {
    const sites = [...new Set(unplacedCounts.map(({ source }) => `${source.site} ${source.road}`.trim()))];
    const some = `${count(unplacedCounts.length)} of ${plural(counts.length + unplacedCounts.length, 'count')}`;
    notices.push(warning('unplaced-counts', `${some} found no street, at ${someOf(sites)}. counts.csv says why.`));
  }
  if (unplacedTimes.length > 0) {
    const some = `${count(unplacedTimes.length)} of ${plural(times.length + unplacedTimes.length, 'timed route')}`;
    notices.push(warning('unplaced-times', `${some} could not be followed on the network. times.csv says why.`));
  }
  if (counts.some(({ source }) => source.per === 'day')) {
    notices.push(
      note('daily-counts', `A daily count is taken to be ${peakShare} as large in a peak hour (peakShareOfDay).`),
    );
  }
  return notices;
}
