import { assumedValues } from '@modeshare/diagnostics';

export const ASSUMPTIONS = {
  leastTrips: {
    value: 0.1,
    range: [0.001, 100],
    unit: 'trips',
    meaning: 'A service with fewer in a market is dropped from it; this bites where pick-ups are allocated',
    source: 'As in Lam and Liu (2017)',
  },
  taxiCapacity: {
    value: 0,
    range: [0, 1e7],
    unit: 'trips',
    meaning:
      "Taxi trips an hour above which waits grow; 0 for 10,000 in Manhattan's core, or elsewhere the median hour's",
    source: 'Default',
  },
  carShare: {
    value: 0,
    range: [0, 0.9],
    unit: 'share',
    meaning: "Taxis' and apps' share of all travel on each route, in place of a market size; 0 if it is not known",
    source: 'Default',
  },
  nesting: {
    value: 0,
    range: [0, 1],
    unit: 'factor',
    meaning:
      'λ: 1 if not riding is as close a substitute for a service as the others are, and near 0 if riders only move among them; 0 to estimate it from total trips',
    source: 'Default',
  },
} as const;

export type Assumptions = Record<keyof typeof ASSUMPTIONS, number>;

export function assumptionsOf(given: Record<string, number>): Assumptions {
  return assumedValues(ASSUMPTIONS, given, ['trips', 'share', 'factor']);
}
