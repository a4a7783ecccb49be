import type { AssumptionRow, CoefficientFigures, IntervalFigures } from './estimates.js';

/** One value a period. */
export interface Band {
  lower: number[];
  upper: number[];
}

/** Changes in logs since the first period, which add up to that of the unit value. */
export interface PriceSplit {
  /** The index whose split it is. */
  method: string;
  price: number[];
  characteristics: number[];
  /** Learned quality, with shocks to taste. */
  learned: number[];
  /** Buyers' move toward products of more quality. */
  shift: number[];
}

/** By method. An index is 1 in the first period, or else in the first that was published, and NaN, which JSON writes as null, where it is undefined. */
export interface IndexSet {
  indexes: Record<string, number[]>;
  /** 95%, of sampling alone, for the methods that have them. */
  bands: Record<string, Band>;
  /** The headline's: from the lowest band to the highest, over readings of the data that they cannot tell apart. */
  range?: Band & { over: string[] };
  /** From the first period to the last that is defined: a year if periods are dated, and else a period. */
  growth: Record<string, Omit<IntervalFigures, 'stdError'>>;
  split?: PriceSplit;
}

export interface HedonicFigures {
  model: 'baseline' | 'fixed-effects' | 'learning';
  n: number;
  coefficients: Record<string, CoefficientFigures>;
  /** The standard errors in words. */
  errors: string;
  adjustedR2: number;
  /** Of what the effects leave. */
  withinR2?: number;
  aic: number;
  bic: number;
}

export interface LearningFigures {
  likelihood: 'filter' | 'paper';
  reference: string;
  logLikelihood: number;
  converged: boolean;
  /** Against a model in which each product's quality is fixed. There is learning if the BIC is the lower with it. */
  evidence: { isLearning: boolean; likelihoodRatio: number; parameters: number; bicDifference: number };
  /** Of the learning model; without learning, of the other. */
  coefficients: Record<string, CoefficientFigures>;
  /** Parameters that have no estimate, with why. */
  notEstimated: Record<string, string>;
  /** For each product that is learned about, by the periods in which it was sold. */
  paths: ({ product: string; periods: string[]; quality: number[]; variance: number[] } & Band)[];
}

export interface BlockFigures extends IndexSet {
  name: string;
  products: number;
  /** Of all spending. */
  share: number;
  hedonic: HedonicFigures[];
  learning?: LearningFigures;
}

export interface IndexFigures extends IndexSet {
  periods: string[];
  growthUnit: 'year' | 'period';
  /** What each index is, in words, by method. */
  methods: Record<string, string>;
  /** The one to quote. */
  headlineMethod: string;
  /** Rows of a panel, or trip records. Those that were not left out make up the `cells`, each a product in a period and block. */
  data: { rows: number; cells: number; products: number; leftOut: Record<string, number> };
  /** With only one, its indexes are those above. */
  blocks: BlockFigures[];
  /** Where published values were kept: how many periods had them, the most that a revision would move one, and any run that they were from. */
  published?: {
    periods: number;
    largestRevision: number;
    run?: string;
    /** Where a value that was kept differs from that of the data as they are now. It is also the first of the summary's warnings. */
    warning?: string;
  };
  assumptions: AssumptionRow[];
}

/** Of the baseline hedonic regression, for the products that sell most. */
export interface Residuals {
  product: string;
  periods: string[];
  values: number[];
}

export interface IndexReport {
  kind: 'index';
  figures: IndexFigures;
  /** Where each period lies along the time axis. */
  times: number[];
  /** By block. */
  residuals: Residuals[][];
}
