import type { Notice } from '@modeshare/diagnostics';
import { sum } from '@modeshare/numerics';
import { coefficientTable, covarianceOf } from './estimation/coefficients.js';
import { checkSampleSize, laggedInflow, momentsOf } from './estimation/moment-conditions.js';
import { districtsOf } from './estimation/districts.js';
import { modelInstruments } from './estimation/instruments.js';
import { Inversion } from './estimation/inversion.js';
import { fitIdentified, type IdentifiedFit } from './estimation/identification.js';
import { assumptionNotices, noEffectNotices, identificationNotices } from './estimation/notices.js';
import { observationsOf } from './estimation/observations.js';
import { availabilityAround, relevanceOf, type Relevance } from './estimation/relevance.js';
import { ringColumns } from './estimation/rings.js';
import { feasibleStart, PARIS_AVAILABILITY, parisParameters } from './estimation/start.js';
import { withoutEffects } from './estimation/window-effects.js';
import type { Fit, Parameter } from './fit.js';
import { neighbourCheck } from './history/neighbour-check.js';
import { usageNotices } from './history/notices.js';
import { availabilityOf } from './history/totals.js';
import { usageOf, type Usage } from './history/usage.js';
import { usualRatesOf } from './history/usual-rates.js';
import type { Settings, System } from './settings.js';
import { densityOf } from './space/density.js';
import { geographyOf } from './space/geography.js';
import { walkingTerms } from './space/walking.js';

export interface Estimation {
  fit: Fit;
  usage: Usage;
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

/** The spatial choice model of Kabra, Belavina and Girotra (2020), from a system's history. */
export function estimate(system: System, settings: Settings, onProgress?: (text: string) => void): Estimation {
  onProgress?.('use and availability');
  const usage = usageOf(system, settings);
  const { windows, hoursADay, totals } = usage;
  const { stations } = system.history;
  const idle = [...stations.keys()].filter(
    (s) => sum(totals.rentingHours.subarray(s * windows, (s + 1) * windows)) === 0,
  );
  const city = { stations, idle, places: system.places, residents: system.residents };
  const geography = geographyOf(city, settings);
  const { present, renting } = availabilityOf(totals);
  const hasStockOuts = sum(totals.rentingHours) > sum(totals.inStockHours);
  const density = densityOf(geography, { present, renting }, hoursADay, settings.steadiness);

  onProgress?.('stock-out states');
  const usualRates = usualRatesOf(usage);
  const { observations, ...states } = observationsOf(usage, geography.neighbours, usualRates, settings.topStates);
  checkSampleSize(observations);
  const terms = walkingTerms(settings);
  const asked = usage.trips.aDay / settings.marketShare;
  const borrowed = settings.steadiness ? 0 : PARIS_AVAILABILITY.estimate;
  const { inversion, start } = feasibleStart(
    (market) => new Inversion(geography, terms, density, observations, market),
    asked,
    borrowed,
  );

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
  const always = modelInstruments(inversion, parisParameters(inversion, 0), sum(start.delta) / observations.length);
  if (settings.instruments === 'inflow') always.push(observed(laggedInflow(usage)));
  const moments = momentsOf(observations, { always, rings: rings.map(({ values }) => observed(values)) }, (counted) =>
    withoutEffects(
      counted.map(({ window }) => window),
      counted.map((one) => districtOf[one.station]),
      Float64Array.from(counted, ({ weight }) => weight),
    ),
  );

  const knowsOrigins = density.origins.some(({ from }) => from !== 'area' && from !== 'availability');
  const identified = fitIdentified(inversion, moments, start, { relevance: neighbourhood, knowsOrigins }, onProgress);
  const { parameters, converged, overidentification } = identified.fit;
  const degreesOfFreedom = moments.clusters - 1;
  const covariance = covarianceOf(inversion, identified.fit, identified.doubts);
  const { market } = inversion;
  const estimation = {
    fit: {
      city,
      settings,
      hoursADay,
      totals,
      hidden: usage.hidden,
      usualRates,
      market,
      marketShare: (settings.marketShare * asked) / market,
      isRaised: market > asked,
      parameters,
      covariance: covariance.to2DArray(),
      degreesOfFreedom,
      neighbourCheck: neighbourCheck(usage, geography.nearest),
    },
    usage,
    coefficients: coefficientTable(inversion, { parameters, covariance }, identified.doubts, degreesOfFreedom),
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
    ...assumptionNotices(system, knowsOrigins, estimation.fit, asked),
    ...noEffectNotices(system, settings, density, estimation.sample.districts),
    ...identificationNotices(terms, identified, settings, neighbourhood),
  ];
  return { ...estimation, notices };
}
