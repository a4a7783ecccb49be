import { chosen, InputError } from '@modeshare/diagnostics';
import { leavesOf, nodesOf } from './expression.js';
import { parseFormula, parseOffset, type Formula, type Term } from './formula.js';

export const ESTIMATORS = [
  'linear',
  'poisson',
  'gmm',
  'random-effects',
  'probit',
  'logit',
  'conditional-logit',
] as const;
export const VCOVS = ['iid', 'hetero', 'cluster', 'newey-west', 'driscoll-kraay'] as const;

/** A regression as a user asks for it. What is empty is not set. */
export interface Specification {
  formula: string;
  /** One of `ESTIMATORS`; `linear` if not set. */
  estimator?: string;
  /** One of `VCOVS`. If not set: `cluster` given clusters, else `hetero` for GMM and Poisson, else `iid`. */
  vcov?: string;
  /** Each a column, or several joined by ^. */
  cluster?: readonly string[];
  weights?: string;
  /** Added to any that the formula has. */
  offset?: string;
  /** The unit, which may be columns joined by ^, and the time; or for one series the time alone. */
  panel?: readonly string[];
  /** Of Newey–West or Driscoll–Kraay errors. */
  lags?: number;
}

/** A specification that has been checked as far as it can be without data. */
export interface Regression {
  formula: Formula;
  estimator: (typeof ESTIMATORS)[number];
  vcov: (typeof VCOVS)[number];
  clusters: string[][];
  weights?: string;
  /** One series has no columns for its `unit`. */
  panel?: { unit: string[]; time: string };
  lags?: number;
}

export const isSerial = (vcov: Regression['vcov']): boolean => vcov === 'newey-west' || vcov === 'driscoll-kraay';

const columnsIn = (names: string): string[] => names.split('^').map((name) => name.trim());

export function parseRegression({ cluster = [], panel = [], weights, lags, ...given }: Specification): Regression {
  const estimator = chosen('estimator', ESTIMATORS, given.estimator);
  const unclustered = estimator === 'gmm' || estimator === 'poisson' ? 'hetero' : 'iid';
  const vcov = chosen('vcov', VCOVS, given.vcov || (cluster.length > 0 ? 'cluster' : unclustered));
  const formula = parseFormula(given.formula);
  if (given.offset) formula.offsets.push(parseOffset(given.offset));
  const clusters = [...new Set(cluster)].map(columnsIn);
  const { effects, endogenous, offsets } = formula;
  const hasOneGroup = effects.length === 1 && effects[0].trends.length === 0;
  const isBinary = estimator === 'probit' || estimator === 'logit';
  const rules: [broken: boolean, message: string][] = [
    [vcov === 'cluster' && cluster.length === 0, 'Name the column to cluster by, with --cluster.'],
    [
      vcov !== 'cluster' && cluster.length > 0,
      `Errors are either ${vcov} or clustered. Leave out --vcov or --cluster.`,
    ],
    [clusters.length > 2, `Errors can be clustered by one or two columns, not by ${clusters.length}.`],
    [clusters.flat().includes(''), 'A name in --cluster is empty.'],
    [
      isBinary && effects.length > 0,
      `A ${estimator} cannot absorb effects. Enter them as categories: y ~ x + i(group).`,
    ],
    [(isBinary || estimator === 'conditional-logit') && endogenous.length > 0, `A ${estimator} takes no instruments.`],
    [
      estimator === 'conditional-logit' && !hasOneGroup,
      'Name the choice set, alone, after a bar: chosen ~ cost | person.',
    ],
    [
      estimator === 'random-effects' && !hasOneGroup,
      'Name the unit with the random effect, alone, after a bar: y ~ x | firm.',
    ],
    [estimator === 'random-effects' && Boolean(weights), 'Random effects take no weights.'],
    [estimator === 'poisson' && endogenous.length > 0, 'A Poisson model takes no instruments.'],
    [isBinary && offsets.length > 0, `A ${estimator} takes no offset.`],
    [panel.length > 2, 'Give --panel UNIT,TIME, or --panel TIME for one series. Join the columns of a unit by ^.'],
    [
      isSerial(vcov) && panel.length === 0,
      `For ${vcov} errors, give --panel UNIT,TIME, or --panel TIME for one series.`,
    ],
    [
      isSerial(vcov) && estimator !== 'linear' && estimator !== 'poisson',
      `Only the linear and poisson estimators have ${vcov} errors. Cluster by the unit instead.`,
    ],
  ];
  const faults = rules.filter(([broken]) => broken).map(([, message]) => message);
  if (faults.length > 0) throw new InputError(faults.join('\n'));
  const [time, unit] = panel.toReversed();
  return {
    formula,
    estimator,
    vcov,
    clusters,
    weights: weights || undefined,
    panel: time ? { unit: unit ? columnsIn(unit) : [], time } : undefined,
    lags,
  };
}

function partsOf({ outcome, regressors, endogenous, instruments, offsets, effects }: Formula): Term {
  const terms = [...regressors, ...endogenous, ...instruments];
  return [outcome, ...terms.flat(), ...offsets, ...effects.flatMap(({ trends }) => trends)];
}

export function hasLags(formula: Formula): boolean {
  return partsOf(formula).some(
    (part) => part.kind === 'quantity' && nodesOf(part.expression).some(({ kind }) => kind === 'shift'),
  );
}

export interface NeededColumns {
  /** One that holds only text serves as a category. */
  numbers: string[];
  factors: string[];
  /** One of the `factors`, to be counted in periods. */
  time?: string;
}

export function columnsNeeded({ formula, clusters, weights, panel }: Regression): NeededColumns {
  const leaves = partsOf(formula).flatMap((part): { kind: string; name: string }[] =>
    part.kind === 'category' ? [part] : leavesOf(part.expression),
  );
  const numbers = leaves.filter(({ kind }) => kind === 'column').map(({ name }) => name);
  const factors = [
    ...leaves.filter(({ kind }) => kind !== 'column').map(({ name }) => name),
    ...formula.effects.flatMap(({ columns }) => columns),
    ...clusters.flat(),
    ...(panel ? [...panel.unit, panel.time] : []),
  ];
  return {
    numbers: [...new Set([...numbers, ...(weights ? [weights] : [])])],
    factors: [...new Set(factors)],
    time: panel?.time,
  };
}
