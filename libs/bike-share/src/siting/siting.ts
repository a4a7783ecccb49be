import { plural, warning, type Notice } from '@modeshare/diagnostics';
import { distanceM, type LonLat, type Point, type StationChange } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import { intervalOf, variancesOf, type Interval } from '../effects/intervals.js';
import { marketAt, settingOf, type Market } from '../effects/market.js';
import type { Fit } from '../fit.js';
import { kmBetween } from '../space/geography.js';
import { candidatesAround } from './candidates.js';
import { Layout, SourceIndex, type Outcome } from './layout.js';
import { dockLike, guessError, modelsFor } from './new-station.js';

/** A station that opens or closes, given those before it in its list. Trips are a day's. */
export interface Change {
  action: 'open' | 'close';
  name: string;
  place: LonLat;
  /** Its own trips; negative for a closure. */
  trips: number;
  /** The change in the other stations' trips. */
  atOthers: number;
  net: Interval;
}

export interface Changes {
  rows: Change[];
  net: Interval;
  notices: Notice[];
}

/** The best places for so many more stations, each given those before it. There may be room for fewer. */
export function suggestSites(fit: Fit, wanted: number): Changes {
  const candidates = candidatesAround(fit.city.stations.map(({ place }) => place), fit.settings);
  const market = marketAt(settingOf(fit, candidates), fit.parameters);
  const { geography } = market;
  const sources = new SourceIndex(geography);
  const layout = new Layout(market, sources);
  let left = candidates.map((place) => {
    const at = geography.toPlane(place);
    const dock = dockLike(market, at, modelsFor(market, at));
    return { place, dock, gain: layout.opening(dock).net };
  });

  const chosen: StationChange[] = [];
  while (chosen.length < wanted && left.length > 0) {
    const { place, dock, gain } = left.reduce((a, b) => (b.gain > a.gain ? b : a));
    if (gain <= 0) break;
    layout.opening(dock, true);
    const { stations } = fit.city;
    const nearest = stations[modelsFor(market, dock.at)[0][0]];
    chosen.push({ open: { id: String(chosen.length + 1), name: `Near ${nearest.name}`, place } });
    const metresTo = (at: Point): number => 1000 * kmBetween(at, dock.at);
    left = left.filter((other) => metresTo(other.dock.at) >= fit.settings.siteSpacingM);
    for (const other of left) if (metresTo(other.dock.at) < 2 * fit.settings.maxWalkM) other.gain = layout.opening(other.dock).net;
  }
  const tooFew = `Among today's stations there is room for only ${plural(chosen.length, 'more station')} that would add trips.`;
  return { ...judge(market, sources, chosen), notices: chosen.length < wanted ? [warning('few-sites', tooFew)] : [] };
}

/** What a user's own openings and closures would do. */
export function evaluateChanges(fit: Fit, changes: StationChange[]): Changes {
  const market = marketAt(settingOf(fit, changes.flatMap((change) => ('open' in change ? [change.open.place] : []))), fit.parameters);
  const isRemote = (change: StationChange): boolean =>
    'open' in change && fit.city.stations.every(({ place }) => distanceM(place, change.open.place) > fit.settings.maxWalkM);
  const remote = changes.filter(isRemote).length;
  const doubt = `${plural(remote, 'opening')} would be beyond a walk from any station of today's. The model has seen no use out there, so those figures are guesses.`;
  return { ...judge(market, new SourceIndex(market.geography), changes), notices: remote > 0 ? [warning('remote-openings', doubt)] : [] };
}

/** The intervals allow for the parameters' errors, and for each new station's being better or worse than its neighbours. */
function judge(market: Market, sources: SourceIndex, changes: StationChange[]): Omit<Changes, 'notices'> {
  const { geography, fit } = market;
  const error = guessError(market);
  const carryOut = (one: Market, withSpread = false): (Outcome & { spread: number })[] => {
    const layout = new Layout(one, sources);
    return changes.map((change) => {
      if ('close' in change) return { ...layout.close(layout.docks[change.close]), spread: 0 };
      const at = geography.toPlane(change.open.place);
      const models = modelsFor(one, at);
      const [worse, better] = [-error, error].map((extra) => (withSpread ? layout.opening(dockLike(one, at, models, extra)).net : 0));
      return { ...layout.opening(dockLike(one, at, models), true), spread: (better - worse) / 2 };
    });
  };
  const netsOf = (outcomes: Outcome[]): number[] => [...outcomes.map(({ net }) => net), sum(outcomes.map(({ net }) => net))];
  const outcomes = carryOut(market, true);
  const nets = netsOf(outcomes);
  const variances = variancesOf(market, (one) => netsOf(carryOut(one)), nets);
  const rows = changes.map((change, k): Change => {
    const { name, place } = 'open' in change ? change.open : fit.city.stations[change.close];
    const { own, net, spread } = outcomes[k];
    return { action: 'open' in change ? 'open' : 'close', name, place, trips: own, atOthers: net - own, net: intervalOf(market, net, variances[k] + spread ** 2) };
  });
  const last = changes.length;
  return { rows, net: intervalOf(market, nets[last], variances[last] + sum(outcomes.map(({ spread }) => spread ** 2))) };
}
