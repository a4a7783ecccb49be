import { assumedValues } from '@modeshare/diagnostics';

export const ASSUMPTIONS = {
  marketMultiple: {
    value: 3,
    range: [1.01, 1000],
    unit: 'factor',
    meaning: "Where no market size is given, it is this many times a block's sales at their busiest",
    source: 'Default',
  },
  signalShare: {
    value: 1e-4,
    range: [1e-12, 1],
    unit: 'share',
    meaning:
      'κ: the share of experiences that others hear of, for the largest product that is learned about. It only sets the unit of the signals’ variance',
    source: 'As for Uber in most blocks of the paper’s Table 3',
  },
  kernel: {
    value: 5,
    range: [1, 1e6],
    unit: 'factor',
    meaning: 'For the simulated likelihood: k, by which the sampling errors’ variance is multiplied',
    source: 'As in most blocks of the paper’s Table 8',
  },
  simulations: {
    value: 50,
    range: [5, 500],
    unit: 'draws',
    meaning: 'For the simulated likelihood: draws of the signals, and of each period’s shocks',
    source: 'As in the paper’s Table 3',
  },
} as const;

export type Assumptions = Record<keyof typeof ASSUMPTIONS, number>;

export function assumptionsOf(given: Record<string, number>): Assumptions {
  return assumedValues(ASSUMPTIONS, given, ['factor', 'share']);
}
