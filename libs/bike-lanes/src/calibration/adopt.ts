import { totalsByPair, type TripTable } from '@modeshare/city';
import type { Parameters } from '@modeshare/congestion';
import { plural } from '@modeshare/diagnostics';
import type { Coefficients } from '@modeshare/figures';
import { covarianceRoot } from '@modeshare/numerics';
import { THETA_NAMES } from '@modeshare/traffic';
import type { Estimate, Estimates } from '../model/estimates.js';
import type { Model } from '../model/model.js';
import { assumedParameters, assumptionsSetBy, isThetaGiven } from './congestion-problem.js';
import { isUsable, stdErrorOf, type Tried } from './identification.js';

export interface Adopted {
  parameters: Parameters;
  coefficients: Coefficients;
  assumptions: Estimates['assumptions'];
}

/** The chosen fit's usable unknowns, as parameters, as coefficients and as the model's assumptions. */
export function adopt(model: Model, chosen: Tried | undefined): Adopted {
  const parameters = assumedParameters(model);
  const coefficients: Adopted['coefficients'] = {};
  const why = isThetaGiven(model)
    ? 'It was not estimated, as another of the four was set for this run.'
    : "The city's counts and times do not identify it.";
  const assumptions: Record<string, Estimate> = Object.fromEntries(THETA_NAMES.map((name) => [name, { why }]));
  if (!chosen) return { parameters, coefficients, assumptions };

  const { counts, times } = chosen.problem;
  const from = [counts.length && plural(counts.length, 'count'), times.length && plural(times.length, 'timed route')]
    .filter(Boolean)
    .join(' and ');
  const targets = assumptionsSetBy(model);
  const { covariance } = chosen.fit;
  const root = covariance && covarianceRoot(covariance);
  chosen.specification.unknowns.forEach(({ name, direction }, u) => {
    const [estimate, stdError] = [chosen.fit.values[u], stdErrorOf(chosen, u)];
    const usable = name.startsWith('congestion.') || isUsable(chosen, u);
    if (usable) coefficients[name] = { estimate, stdError };
    direction.forEach((step, i) => {
      if (step === 0) return;
      if (usable) parameters[i] = estimate * step;
      for (const [target, unit] of targets[i]) {
        assumptions[target] = usable
          ? {
              value: estimate * step * unit,
              stdError: Math.abs(stdError * step * unit),
              loadings: root?.[u].map((loading) => loading * step * unit),
              from: name === 'congestion.scale' ? `${from}, as a multiple of Chicago's` : from,
            }
          : { why: `The ${from} do not identify it.` };
      }
    });
  });
  return { parameters, coefficients, assumptions };
}

/** Every mode follows the drivers to their imputed destinations, with each origin's totals kept. */
export function imputedTrips({ pairs, leftOut, journeys, today }: Model, drivers: Float64Array): TripTable {
  const [imputed, listed] = [drivers, today.pairDrivers].map((own) => totalsByPair(journeys, own));
  const factors = pairs.map((_, p) => imputed[p] / listed[p] || 1);
  const totals = new Map<number, { before: number; after: number }>();
  pairs.forEach(({ from, trips }, p) => {
    const { before, after } = totals.get(from) ?? { before: 0, after: 0 };
    totals.set(from, { before: before + trips, after: after + trips * factors[p] });
  });
  const scales = pairs.map(
    ({ from }, p) => (factors[p] * (totals.get(from)?.before ?? 1)) / (totals.get(from)?.after ?? 1),
  );
  const rows = [...pairs, ...leftOut];
  const column = (mode: 'trips' | 'cyclists' | 'drivers'): Float64Array =>
    Float64Array.from(rows, (row, p) => (row[mode] ?? 0) * (scales.at(p) ?? 1));
  return {
    origin: rows.map(({ origin }) => origin),
    destination: rows.map(({ destination }) => destination),
    trips: column('trips'),
    ...(rows[0].cyclists !== undefined && { cyclists: column('cyclists') }),
    ...(rows[0].drivers !== undefined && { drivers: column('drivers') }),
  };
}
