import { matchCycleCounts, type OnArcs, type TrafficCount } from '@modeshare/city';
import { compareFlows } from '@modeshare/congestion';
import { costsAsInPaper, fitTastes, onlyRoutes, siteFlows, type Tastes } from '@modeshare/cycling';
import { count, plural, someOf, warning, type Notice } from '@modeshare/diagnostics';
import type { CycleCountFit, CycleValidation, ValidatedSite } from '@modeshare/figures';
import { streetOf } from '@modeshare/network';
import { groupByKey, mean, median, rankCorrelation, seededRandom, sum } from '@modeshare/numerics';
import type { Estimates } from '../model/estimates.js';
import type { Model } from '../model/model.js';
import { simulatorOf } from '../model/simulator.js';
import { describeSite, inOwnOrder } from './observations.js';

const FOLDS = 10;
const LEAST_SITES_TO_RANK = 3;
const TASTES = ['cycling.discomfort', 'cycling.climb', 'cycling.junctions', 'cycling.spread'] as const;

/** All that was counted at one site, in the peak hour. */
interface CountedSite extends OnArcs {
  source: TrafficCount;
  cyclists: number;
}

export interface CycleFit {
  figures: CycleValidation;
  sites: ValidatedSite[];
}

/** Fits cyclists' tastes in routes to counts of them, and tests the fit. There is none if no count lies on the network. */
export function fitCycleCounts(
  model: Model,
  given: Record<'counts' | 'checkCounts', TrafficCount[]>,
  seed: number,
): { estimates: Estimates; fit?: CycleFit; notices: Notice[] } {
  const [placed, checks] = [
    placeSites(model, given.counts, '--counts'),
    placeSites(model, given.checkCounts, '--check-counts'),
  ];
  const isChecked = new Set(checks.sites.flatMap(({ arcs }) => arcs.map(streetOf)));
  const fitted = placed.sites.filter(({ arcs }) => !arcs.some((arc) => isChecked.has(streetOf(arc))));
  const unused = `${plural(placed.sites.length - fitted.length, 'cycle count')} of --counts went unused, as --check-counts tests the fit on the same streets.`;
  const notices = [
    ...placed.notices,
    ...checks.notices,
    ...(fitted.length < placed.sites.length ? [warning('checked-counts', unused)] : []),
  ];
  const sites = [...fitted, ...checks.sites];
  if (sites.length === 0) return { estimates: { assumptions: {} }, notices };

  const { assumed, overrides } = model;
  const { riding, cyclists } = simulatorOf(model).before;
  const flowsAt = siteFlows(riding.routes, riding.costs, cyclists, sites);
  const isFree = (name: keyof Tastes): boolean =>
    model.preset === 'full' &&
    overrides[name] === undefined &&
    (name !== 'cycling.climb' || riding.costs.climb.some(Boolean));
  const free = TASTES.filter(isFree);
  const counts = sites.map((site) => site.cyclists);
  const seen = [...fitted.keys()];
  const prior = flowsAt(assumed);
  // With no count to fit to, or no modelled cyclist at any, cyclists have the drivers' share in the peak hour.
  const best = seen.some((site) => prior[site] > 0) ? fitTastes(flowsAt, { counts, seen }, assumed, free) : undefined;
  const modelled = best?.modelled ?? prior.map((flow) => flow * assumed.peakHourShare);

  const folds = foldsOf(seen, seed);
  const crossValidate = (flows: typeof flowsAt, names: typeof free): Float64Array => {
    const unseen = new Float64Array(seen.length);
    for (const fold of folds) {
      const rest = fitTastes(flows, { counts, seen: seen.filter((site) => !fold.has(site)) }, assumed, names);
      for (const site of fold) unseen[site] = rest.modelled[site];
    }
    return unseen;
  };
  const direct = siteFlows(
    onlyRoutes(model.cycling, assumed.cyclingSpeedKph),
    costsAsInPaper(model.streets, assumed),
    cyclists,
    sites,
  );
  const [unseen, inPaper] = best && seen.length > 1 ? [crossValidate(flowsAt, free), crossValidate(direct, [])] : [];
  const fitOver = (some: number[], flows?: Float64Array): CycleCountFit | undefined =>
    flows && some.length > 0
      ? cycleCountFit(
          some.map((site) => counts[site]),
          some.map((site) => flows[site]),
        )
      : undefined;

  const from = `${plural(seen.length, 'count')} of cyclists, drawn toward the published value`;
  const assumptions = free.flatMap((name) =>
    best ? [[name, { value: best.tastes[name], stdError: best.stdErrors[name], from }]] : [],
  );
  const figures = {
    expansionFactor: best?.expansionFactor ?? assumed.peakHourShare,
    fitted: fitOver(seen, modelled),
    prior: fitOver(seen, best && fitTastes(flowsAt, { counts, seen }, assumed, []).modelled),
    crossValidated: fitOver(seen, unseen),
    paper: fitOver(seen, inPaper),
    checked: fitOver([...sites.keys()].slice(seen.length), modelled),
  };
  const described = sites.map(({ source, arcs, cyclists: observed }, k): ValidatedSite => ({
    ...describeSite(source, model.streets[streetOf(arcs[0])].name),
    use: k < seen.length ? 'fit' : 'check',
    observed,
    ...compareFlows(observed, modelled[k]),
    crossValidated: unseen && k < seen.length ? compareFlows(observed, unseen[k]) : undefined,
  }));
  return { estimates: { assumptions: Object.fromEntries(assumptions) }, fit: { figures, sites: described }, notices };
}

/** A site's directions are added up. */
function placeSites(
  { streets, assumed }: Model,
  given: TrafficCount[],
  flag: string,
): { sites: CountedSite[]; notices: Notice[] } {
  const sources = inOwnOrder(given);
  const matches = sources.length > 0 ? matchCycleCounts(streets, sources) : [];
  const placed = matches.flatMap((match, c) => ('reason' in match ? [] : { ...match, source: sources[c] }));
  const sites = [...groupByKey(placed, ({ source }) => source.site).values()].map((own) => ({
    source: own[0].source,
    arcs: own.flatMap(({ arcs }) => arcs),
    weights: own.flatMap(({ weights }) => weights),
    cyclists: sum(own.map(({ source }) => source.vehicles * (source.per === 'day' ? assumed.peakShareOfDay : 1))),
  }));
  const reasons = someOf([...new Set(matches.flatMap((match) => ('reason' in match ? match.reason : [])))]);
  const message = `${count(sources.length - placed.length)} of ${plural(sources.length, 'cycle count')} of ${flag} found no street or path: ${reasons}.`;
  return { sites, notices: placed.length < sources.length ? [warning('unplaced-cycle-counts', message)] : [] };
}

function foldsOf(sites: number[], seed: number): Set<number>[] {
  const random = seededRandom(seed);
  const draws = sites.map(random);
  const shuffled = sites.toSorted((a, b) => draws[a] - draws[b]);
  return Array.from(
    { length: Math.min(FOLDS, sites.length) },
    (_, fold) => new Set(shuffled.filter((__, k) => k % FOLDS === fold)),
  );
}

function cycleCountFit(observed: number[], modelled: number[]): CycleCountFit {
  const correlation = observed.length >= LEAST_SITES_TO_RANK ? rankCorrelation(observed, modelled) : NaN;
  return {
    sites: observed.length,
    rankCorrelation: Number.isNaN(correlation) ? undefined : correlation,
    medianFactor: Math.exp(median(observed.map((own, k) => Math.abs(Math.log((modelled[k] + 1) / (own + 1)))))),
    gehUnder5: mean(observed.map((own, k) => Number(compareFlows(own, modelled[k]).geh < 5))),
  };
}
