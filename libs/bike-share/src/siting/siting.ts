import { plural, warning, type Notice } from '@modeshare/diagnostics';
import type { Interval } from '@modeshare/econometrics';
import { bearingOf, distanceM, type LonLat, type Point } from '@modeshare/network';
import { memoised, sum } from '@modeshare/numerics';
import { withIntervals } from '../effects/intervals.js';
import { marketAt, fixedMarketOf, sketchOf, type Market } from '../effects/market.js';
import type { Fit } from '../fit.js';
import type { StationChange } from '../inputs.js';
import { kmBetween, rentingStations } from '../space/geography.js';
import { candidatesAround } from './candidates.js';
import { StationLayout, SourceIndex, type Site, type Outcome } from './layout.js';
import { siteLike, leaveOneOutError, similarStations } from './new-station.js';

/** A station that opens or closes, given those before it in its list. */
export interface Change {
  action: 'open' | 'close';
  name: string;
  place: LonLat;
  /** Its own trips; negative for a closure. */
  tripsADay: number;
  /** The change in the other stations' trips. */
  atOthersADay: number;
  netADay: Interval;
}

export interface Changes {
  rows: Change[];
  netADay: Interval;
  notices: Notice[];
}

/** Sites are compared on a grid no finer than this, and then judged on the model's own. */
const SEARCH_GRID_M = 50;
const Z_95 = 1.96;
const COMPASS = ['north', 'north-east', 'east', 'south-east', 'south', 'south-west', 'west', 'north-west'];

/** The best places for so many more stations, each given those before it. There may be room for fewer. */
export function suggestSites(fit: Fit, wanted: number): Changes {
  const gridM = Math.max(fit.settings.gridM, SEARCH_GRID_M);
  const chosen = search({ ...fit, settings: { ...fit.settings, gridM } }, wanted);
  const tooFew = `Among today's stations there is room for only ${plural(chosen.length, 'more station')} that would add trips.`;
  return { ...withEffects(fit, chosen), notices: chosen.length < wanted ? [warning('few-sites', tooFew)] : [] };
}

function search(fit: Fit, wanted: number): StationChange[] {
  const { stations } = fit.city;
  const { siteSpacingM, maxWalkM } = fit.settings;
  const candidates = candidatesAround(
    rentingStations(fit.city).map((s) => stations[s].place),
    fit.settings,
  );
  const market = marketAt(fixedMarketOf(fit, candidates), fit);
  const layout = new StationLayout(market, new SourceIndex(market.geography));
  let left = candidates.map((place) => {
    const at = market.geography.toPlane(place);
    const models = similarStations(market, at);
    const site = siteLike(market, at, models);
    return { place, site, near: stations[models[0][0]], gain: layout.opening(site).net };
  });

  const chosen: StationChange[] = [];
  while (chosen.length < wanted && left.length > 0) {
    const { place, site, near, gain } = left.reduce((a, b) => (b.gain > a.gain ? b : a));
    if (gain <= 0) break;
    layout.opening(site, true);
    const compass = COMPASS[Math.round(bearingOf(near.place, place) / 45) % 8];
    const name = `${10 * Math.round(distanceM(near.place, place) / 10)} m ${compass} of ${near.name}`;
    chosen.push({ open: { id: String(chosen.length + 1), name, place } });
    const metresTo = (at: Point): number => 1000 * kmBetween(at, site.at);
    left = left.filter((other) => metresTo(other.site.at) >= siteSpacingM);
    for (const other of left) if (metresTo(other.site.at) < 2 * maxWalkM) other.gain = layout.opening(other.site).net;
  }
  return chosen;
}

/** What a user's own openings and closures would do. */
export function evaluateChanges(fit: Fit, changes: StationChange[]): Changes {
  const isRemote = (change: StationChange): boolean =>
    'open' in change &&
    fit.city.stations.every(({ place }) => distanceM(place, change.open.place) > fit.settings.maxWalkM);
  const remote = changes.filter(isRemote).length;
  const doubt = `${plural(remote, 'opening')} would be beyond a walk from any station of today's. The model has seen no use out there, so those figures are guesses.`;
  return { ...withEffects(fit, changes), notices: remote > 0 ? [warning('remote-openings', doubt)] : [] };
}

/** The intervals allow for the parameters' errors, and for each new station's being better or worse than its neighbours. */
function withEffects(fit: Fit, changes: StationChange[]): Omit<Changes, 'notices'> {
  const openings = changes.flatMap((change) => ('open' in change ? [change.open.place] : []));
  const market = marketAt(fixedMarketOf(fit, openings), fit);
  const { geography } = market;
  const sourcesOf = memoised((grid: Market['geography']) => new SourceIndex(grid));
  const error = leaveOneOutError(market);
  const carryOut = (
    one: Market,
    inspect?: (layout: StationLayout, siteWith: (extra: number) => Site, k: number) => void,
  ): Outcome[] => {
    const layout = new StationLayout(one, sourcesOf(one.geography));
    return changes.map((change, k) => {
      if ('close' in change) return layout.close(layout.sites[change.close]);
      const at = geography.toPlane(change.open.place);
      const siteWith = (extra: number): Site => siteLike(one, at, similarStations(one, at), extra);
      inspect?.(layout, siteWith, k);
      return layout.opening(siteWith(0), true);
    });
  };
  // Use is exponential in δ, so a new station can do much better than its neighbours, and only somewhat worse.
  const extremes = new Map<number, number[]>();
  const outcomes = carryOut(market, (layout, siteWith, k) =>
    extremes.set(
      k,
      [-Z_95, Z_95].map((z) => layout.opening(siteWith(z * error)).net),
    ),
  );
  const margins = outcomes.map(({ net }, k) =>
    (extremes.get(k) ?? [net, net]).map((extreme) => Math.abs(extreme - net)),
  );
  margins.push([0, 1].map((side) => Math.hypot(...margins.map((margin) => margin[side]))));

  const netsOf = (some: Outcome[]): number[] => [...some.map(({ net }) => net), sum(some.map(({ net }) => net))];
  const nets = netsOf(outcomes);
  const sketch = fit.draws ? sketchOf(market, openings) : market;
  const netsIn = (one: Market): number[] => (one === market ? nets : netsOf(carryOut(one)));
  const intervals = withIntervals(nets, sketch, netsIn, netsIn(sketch)).map(({ stdError }, k): Interval => {
    const [below, above] = margins[k].map((margin) => Math.hypot(margin, Z_95 * stdError));
    return { estimate: nets[k], stdError: (below + above) / 2 / Z_95, lower: nets[k] - below, upper: nets[k] + above };
  });
  const rows = changes.map((change, k): Change => {
    const { name, place } = 'open' in change ? change.open : fit.city.stations[change.close];
    const { own, net } = outcomes[k];
    return {
      action: 'open' in change ? 'open' : 'close',
      name,
      place,
      tripsADay: own,
      atOthersADay: net - own,
      netADay: intervals[k],
    };
  });
  return { rows, netADay: intervals[changes.length] };
}
