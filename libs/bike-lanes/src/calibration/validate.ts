import { isMainRoad, type TrafficCount } from '@modeshare/city';
import { compareFlows, countFit, meetsTimeCriterion, timeError, weightedSum } from '@modeshare/congestion';
import { assertInput, count, percent, plural, someOf, warning, type Notice } from '@modeshare/diagnostics';
import type {
  CountFit,
  FlowComparison,
  TimeFit,
  ValidatedSite,
  ValidationFigures,
  ValidationReport,
} from '@modeshare/figures';
import { GUIDANCE, meetsGuidance } from '@modeshare/figures';
import { streetOf, type LonLat } from '@modeshare/network';
import { groupByKey, mean, sum } from '@modeshare/numerics';
import { byArc } from '@modeshare/traffic';
import type { Table } from '../evaluation/tables.js';
import type { Model } from '../model/model.js';
import type { Predicted } from './conclude.js';
import type { CycleFit } from './cycle-counts.js';
import { describeSite, placeCounts, type Observations, type PlacedCount } from './observations.js';

export interface Validation extends Pick<ValidationReport, 'figures' | 'sites' | 'cycleSites' | 'routes'> {
  /** The main roads, where there are sites to map. */
  roads: LonLat[][];
  table: Table;
  notices: Notice[];
}

/** Today's traffic against the observations that a model was fitted to, if any, and against counts that it never saw. */
export function validate(
  model: Model,
  fit: { observations: Observations; predicted: Predicted } | undefined,
  checkCounts: TrafficCount[],
  ofCyclists?: CycleFit,
): Validation {
  const { streets, driving, today, costs } = model;
  const flow = byArc(driving, today.linkFlow, streets.length).map(
    (routed, arc) => routed + costs.driving.background[arc],
  );
  const modelled = (counts: PlacedCount[]): number[] => counts.map((one) => weightedSum(one, flow));
  const { counts = [], times = [] } = fit?.observations ?? {};
  const { priorCounts = [], crossValidated, matrix } = fit?.predicted ?? {};
  const checks = placeCounts(model, checkCounts);
  const reasons = someOf([...new Set(checks.unplacedCounts.map(({ reason }) => reason))]);
  assertInput(
    checks.counts.length > 0 || checkCounts.length === 0,
    `No count of --check-counts lies on the network: ${reasons}.`,
  );

  const unseen = crossValidated && bySite(counts, crossValidated);
  const fitted = describe(model, counts, modelled(counts), 'fit').map((site, k) => ({
    ...site,
    crossValidated: unseen?.[k],
  }));
  const checked = describe(model, checks.counts, modelled(checks.counts), 'check');
  const routes = times.map(({ id, minutes, heldOut }, t) => {
    const own = fit?.predicted.times[t] ?? NaN;
    return {
      name: id,
      use: heldOut ? ('check' as const) : ('fit' as const),
      observed: minutes,
      modelled: own,
      passes: meetsTimeCriterion(minutes, own),
    };
  });
  const timeFit = (heldOut: boolean): TimeFit | undefined => {
    const some = [...times.keys()].filter((t) => times[t].heldOut === heldOut);
    if (!fit || some.length === 0) return undefined;
    const errorOf = (minutes: ArrayLike<number>): number =>
      timeError(
        some.map((t) => minutes[t]),
        some.map((t) => times[t].minutes),
        some.map((t) => times[t].drives),
      );
    const passing = mean(some.map((t) => Number(routes[t].passes)));
    return {
      routes: some.length,
      passing,
      error: errorOf(fit.predicted.times),
      baselineError: errorOf(fit.predicted.baselineTimes),
    };
  };
  const figures: ValidationFigures = {
    traffic: counts.length > 0 ? 'fitted' : 'assumed',
    fitted: fitOf(counts, modelled(counts)),
    prior: fitOf(counts, priorCounts),
    crossValidated: crossValidated && fitOf(counts, crossValidated),
    checked: fitOf(checks.counts, modelled(checks.counts)),
    fittedTimes: timeFit(false),
    heldOutTimes: timeFit(true),
    matrix,
    cycling: ofCyclists?.figures,
  };

  const sites = [...fitted, ...checked];
  const lost = `${count(checks.unplacedCounts.length)} of ${plural(checkCounts.length, 'count')} of --check-counts found no street: ${reasons}.`;
  return {
    figures,
    sites,
    cycleSites: ofCyclists?.sites,
    routes,
    roads:
      sites.length > 0 || ofCyclists
        ? streets.filter(({ roadClass }) => isMainRoad(roadClass)).map(({ line }) => line)
        : [],
    table: tableOf(sites, ofCyclists?.sites ?? []),
    notices: [...(checks.unplacedCounts.length > 0 ? [warning('unplaced-counts', lost)] : []), ...shortfalls(figures)],
  };
}

const positionsBySite = (counts: PlacedCount[]): number[][] => [
  ...groupByKey(counts.keys(), (c) => counts[c].site).values(),
];

/** A site's directions are added up. */
function bySite(counts: PlacedCount[], modelled: ArrayLike<number>): (FlowComparison & { observed: number })[] {
  return positionsBySite(counts).map((own) => {
    const observed = sum(own.map((c) => counts[c].vehicles));
    return { observed, ...compareFlows(observed, sum(own.map((c) => modelled[c]))) };
  });
}

function fitOf(counts: PlacedCount[], modelled: ArrayLike<number>): CountFit | undefined {
  const fit = countFit(bySite(counts, modelled));
  if (!fit || fit.sites === counts.length) return fit;
  const apart = counts.map((one, c) => ({ ...one, site: c }));
  return { ...fit, passingByDirection: countFit(bySite(apart, modelled))?.passing };
}

function describe(
  { streets }: Model,
  counts: PlacedCount[],
  modelled: number[],
  use: ValidatedSite['use'],
): ValidatedSite[] {
  const compared = bySite(counts, modelled);
  return positionsBySite(counts).map(([first], k) => {
    const { source, segments } = counts[first];
    return { ...describeSite(source, streets[streetOf(segments[0])].name), use, ...compared[k] };
  });
}

function tableOf(motor: ValidatedSite[], cycle: ValidatedSite[]): Table {
  const sites = [...motor, ...cycle];
  const column = (valueOf: (site: ValidatedSite) => number | undefined): Float64Array =>
    Float64Array.from(sites, (site) => valueOf(site) ?? NaN);
  return {
    site: sites.map(({ site }) => site),
    mode: sites.map((_, k) => (k < motor.length ? 'motor' : 'cycle')),
    use: sites.map(({ use }) => use),
    observed: column(({ observed }) => observed),
    modelled: column(({ modelled }) => modelled),
    geh: column(({ geh }) => geh),
    meets_flow_criterion: [
      ...motor.map(({ meetsFlowCriterion }) => (meetsFlowCriterion ? 'yes' : 'no')),
      ...cycle.map(() => ''),
    ],
    cross_validated: column(({ crossValidated }) => crossValidated?.modelled),
    cross_validated_geh: column(({ crossValidated }) => crossValidated?.geh),
    kind: sites.map(({ kind }) => kind),
    name: sites.map(({ name }) => name),
    longitude: column(({ place }) => place[0]),
    latitude: column(({ place }) => place[1]),
  };
}

function shortfalls({ fitted, crossValidated, checked }: ValidationFigures): Notice[] {
  const kinds = {
    'fitted sites': fitted,
    'sites when each is left out of the fit': crossValidated,
    'sites of --check-counts': checked,
  };
  const short = Object.entries(kinds).flatMap(([kind, fit]) => {
    if (!fit) return [];
    const { passing, passingByDirection = passing, sites } = fit;
    const apart = fit.passingByDirection === undefined ? '' : ` (${percent(passingByDirection)} by direction)`;
    return !meetsGuidance(Math.min(passing, passingByDirection))
      ? `${percent(passing)} of the ${count(sites)} ${kind}${apart}`
      : [];
  });
  const message = `Guidance asks that over ${percent(GUIDANCE)} of counts meet the GEH or the flow criterion. The model meets ${short.join(', and ')}.`;
  return short.length > 0 ? [warning('below-guidance', message)] : [];
}
