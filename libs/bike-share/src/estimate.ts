import type { Notice } from '@modeshare/diagnostics';
import { sum } from '@modeshare/numerics';
import { Matrix } from 'ml-matrix';
import { coefficientTable } from './estimation/coefficients.js';
import { checkSampleSize, laggedInflow, momentsOf } from './estimation/moment-conditions.js';
import { districtsOf } from './estimation/districts.js';
import { modelInstruments } from './estimation/instruments.js';
import { Inversion } from './estimation/inversion.js';
import { fitIdentified, type IdentifiedFit } from './estimation/identification.js';
import { firstNesting, fitJointly } from './estimation/joint-fit.js';
import { assumptionNotices, noEffectNotices, identificationNotices, nestingNotices } from './estimation/notices.js';
import { observationsOf } from './estimation/observations.js';
import { availabilityAround, relevanceOf, type Relevance } from './estimation/relevance.js';
import { ringColumns } from './estimation/rings.js';
import { feasibleStart, PARIS_AVAILABILITY, parisParameters } from './estimation/start.js';
import { withoutEffects } from './estimation/window-effects.js';
import type { Fit, Parameter } from './fit.js';
import { capacityNotices } from './history/docks.js';
import { neighbourCheck } from './history/neighbour-check.js';
import { usageNotices } from './history/notices.js';
import { otherThresholds } from './history/threshold.js';
import { availabilityOf } from './history/totals.js';
import type { Usage } from './history/usage.js';
import { fullDocksOf } from './operations/full-docks.js';
import { hoursOf, type Hours } from './operations/hours.js';
import { DEFAULTS, type Settings, type System } from './settings.js';
import { densityOf } from './space/density.js';
import { walkingTerms } from './space/walking.js';
import { surveyOf } from './survey.js';

/** In units of χ²: about a quarter of a standard error. Finer steps took most of the time of a fit that identifies little. */
const NEGLIGIBLE = 0.06;

export interface Estimation {
  fit: Fit;
  usage: Usage;
  /** What its operator needs. Worked out when asked for, as variants of a study have no use for it. */
  operations(): { hours: Hours; fullDocks: ReturnType<typeof fullDocksOf> };
  coefficients: Record<string, Parameter>;
  /** What the city's data gave with every parameter free, where some were then borrowed. */
  unrestricted?: Record<string, Parameter>;
  sample: {
    gridPoints: number;
    districts: number;
    observations: number;
    stations: number;
    moments: number;
    coverage: number;
    statesWithNoUse: number;
    statesTooThin: number;
  };
  converged: boolean;
  overidentification: IdentifiedFit['fit']['overidentification'];
  relevance?: Record<'station' | 'neighbourhood', Relevance>;
  notices: Notice[];
}

/** The spatial choice model of Kabra, Belavina and Girotra (2020), with the stations in a nest, from a system's history. */
export function estimate(system: System, asked: Settings, onProgress?: (text: string) => void): Estimation {
  onProgress?.('use and availability');
  const { usage, city, geography, flows, demand, draws, uplift } = surveyOf(system, asked);
  const settings = { ...asked, stockOutBikes: usage.stockOutBikes };
  const { windows, hoursADay, totals } = usage;
  const { present, renting } = availabilityOf(totals);
  const hasStockOuts = sum(totals.rentingHours) > sum(totals.inStockHours);
  const density = densityOf(geography, { present, renting }, hoursADay, settings.steadiness);

  onProgress?.('stock-out states');
  const { observations, ...states } = observationsOf(usage, geography, demand, settings.topStates);
  checkSampleSize(observations);
  const terms = walkingTerms(settings);
  const marketAsked = usage.trips.aDay / settings.marketShare;
  const borrowed = settings.steadiness ? 0 : PARIS_AVAILABILITY.estimate;
  const plain = feasibleStart(new Inversion(geography, terms, density, observations, marketAsked), borrowed);
  const sized = ({ market }: Inversion): Pick<Fit, 'market' | 'marketShare' | 'isRaised'> => ({
    market,
    marketShare: (settings.marketShare * marketAsked) / market,
    isRaised: market > marketAsked,
  });

  onProgress?.('substitution');
  const first = firstNesting(geography, {
    city,
    settings,
    otherThresholds: settings.given.stockOutBikes ? [] : otherThresholds(usage, settings.method),
    hoursADay,
    totals,
    demand,
    draws,
    ...sized(plain.inversion),
    parameters: plain.start.parameters,
    borrowed: [],
    nesting: settings.nesting,
    uplift: settings.given.nesting ? undefined : uplift,
    covariance: [],
    degreesOfFreedom: 0,
    neighbourCheck: neighbourCheck(usage, geography.nearest),
  });
  const { inversion, start } =
    first.nesting === 1 ? plain : feasibleStart(plain.inversion.with({ nesting: first.nesting }), borrowed);

  onProgress?.('instruments');
  const districtOf = districtsOf(city.stations, system.districts);
  const rings = ringColumns(geography, settings.instruments, windows);
  const units = [...present.keys()].filter((unit) => renting[unit] > 0);
  const [station, neighbourhood] = hasStockOuts
    ? relevanceOf({ units, windows, districtOf }, rings, [
        present.map((share, at) => share / renting[at]),
        availabilityAround(geography, density),
      ])
    : [];
  const observed = (values: Float64Array): Float64Array => Float64Array.from(observations, ({ unit }) => values[unit]);
  const always = modelInstruments(
    inversion,
    parisParameters(inversion, 0),
    sum(start.delta) / observations.length,
    settings.method === 'paper',
  );
  if (settings.instruments === 'inflow') always.push(observed(laggedInflow(usage)));
  const moments = momentsOf(observations, { always, rings: rings.map(({ values }) => observed(values)) }, (counted) =>
    withoutEffects(
      counted.map(({ window }) => window),
      counted.map((one) => districtOf[one.station]),
      Float64Array.from(counted, ({ weight }) => weight),
    ),
  );

  const knowsOrigins = density.origins.some(({ from }) => from !== 'area' && from !== 'availability');
  const free = fitIdentified(
    inversion,
    moments,
    start,
    { relevance: neighbourhood, knowsOrigins },
    { negligible: settings.method === 'paper' ? undefined : NEGLIGIBLE, onProgress },
  );
  const { fit, identified } = fitJointly({ ...first, ...sized(inversion) }, inversion, moments, free);
  const { converged, overidentification } = identified.fit;
  const degreesOfFreedom = moments.clusters - 1;
  const estimation = {
    fit,
    operations() {
      const fitted = flows();
      return {
        hours: hoursOf(fitted, (system.trips ? DEFAULTS : settings).vanBikes),
        fullDocks: fullDocksOf(fitted, system.history, geography, city.footways?.detour),
      };
    },
    usage,
    coefficients: coefficientTable(
      inversion,
      { ...fit, covariance: new Matrix(fit.covariance) },
      identified.doubts,
      degreesOfFreedom,
    ),
    unrestricted:
      identified.doubts.size > 0
        ? coefficientTable(inversion, identified.unrestricted, new Map(), degreesOfFreedom)
        : undefined,
    sample: {
      gridPoints: geography.sources.length,
      districts: new Set(districtOf).size,
      observations: observations.filter(({ counts }) => counts).length,
      stations: moments.clusters,
      moments: moments.basis.length,
      ...states,
    },
    converged,
    overidentification,
    relevance: station && { station, neighbourhood },
  };
  const notices = [
    ...usageNotices(usage, Boolean(system.trips), settings),
    ...capacityNotices(system.history),
    ...assumptionNotices(system, knowsOrigins, fit, marketAsked),
    ...nestingNotices(fit, hasStockOuts),
    ...noEffectNotices(system, settings, density, estimation.sample.districts),
    ...identificationNotices(terms, identified, settings, neighbourhood),
  ];
  return { ...estimation, notices };
}
