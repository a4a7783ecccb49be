import { count, noEffect, note, percent, plural, someOf, warning, type Notice } from '@modeshare/diagnostics';
import { otherTrips, pick, someOfPairs, zonesUsed, type ChoiceData } from './data.js';
import {
  decide,
  faultOfDesign,
  forEachCoefficient,
  judge,
  type ByCoefficient,
  type Decision,
  type Judgement,
} from './decision.js';
import { distanceScale, familiesPossible, familyName, instrumentsOf, type InstrumentFamily } from './instruments.js';
import { whyNotEstimable, withoutMissingValues } from './missing-values.js';
import { fitSpecification, sampleOf, type Fitted, type Method, type Sample } from './specification.js';
import { exogenousTerms } from './terms.js';

export interface ChoiceOptions {
  /** The values that stay if the data fail. They also set how wide an interval is too wide. */
  borrowed: ByCoefficient<number>;
  /** How far from those this city's may lie. Give it only for the instrumented ones, which are then pooled. */
  borrowedErrors?: Partial<ByCoefficient<number>>;
  /** Time by other modes for each minute of cycling, where there are no transit times. */
  otherTimeRatio: number;
  /** Without it, every family that the data allow is tried. */
  instruments?: InstrumentFamily;
  /** Without it, log-odds unless the data are sparse. */
  method?: Method;
}

export type Specification = Omit<Fitted, 'failure' | 'mirrored'> & Judgement;

/** Plain JSON. */
export interface ModeChoiceFigures {
  method: Method | 'none';
  /** The pairs of zones used. */
  n: number;
  zones: number;
  /** The pairs, used or not, in which some mode has no trips. */
  pairsWithZero: number;
  /** The family that the decision rests on. */
  instruments: InstrumentFamily | 'none';
  /** What the paper's distances were multiplied by. */
  distanceScale: number;
  /** First the one with no instruments. */
  specifications: Specification[];
}

export interface ChoiceResult {
  decisions: ByCoefficient<Decision>;
  figures: ModeChoiceFigures;
  notices: Notice[];
}

/** Where more of the pairs than this have a count of 0, leaving them out would bias the log-odds. */
const MOST_ZEROS = 0.01;
const OVERIDENTIFICATION_LEVEL = 0.05;

/** The result where estimation cannot start. */
export function keepBorrowed(why: string): ChoiceResult {
  return {
    decisions: forEachCoefficient(() => ({ why })),
    figures: {
      method: 'none',
      n: 0,
      zones: 0,
      pairsWithZero: 0,
      instruments: 'none',
      distanceScale: 1,
      specifications: [],
    },
    notices: [],
  };
}

/** Estimates the coefficients of eq. 39 (Liu, Siddiq and Zhang 2024), and decides which of them a plan may use. */
export function estimateChoice(given: ChoiceData, options: ChoiceOptions): ChoiceResult {
  const lack = whyNotEstimable(given.pairs);
  if (lack) return keepBorrowed(lack);
  const { data, notices } = withoutMissingValues(given);
  const families = familiesPossible(data.zones).filter((family) => family === (options.instruments ?? family));
  if (families.length === 0) {
    const why = `The ${options.instruments} instruments need the zones' population, income or points of interest, and none was given.`;
    return { ...keepBorrowed(why), notices };
  }

  if (options.instruments && familiesPossible(data.zones).length === 1)
    notices.push(noEffect('instruments', "without the zones' traits, the Hausman instruments are the only ones"));

  const all = [...data.pairs.trips.keys()];
  const others = otherTrips(data.pairs);
  const full = all.filter((p) => data.pairs.cyclists[p] > 0 && data.pairs.drivers[p] > 0 && others[p] > 0);
  const pairsWithZero = all.length - full.length;
  const method = options.method ?? (pairsWithZero > MOST_ZEROS * all.length ? 'likelihood' : 'log-odds');
  const rows = method === 'likelihood' ? all : full;
  if (pairsWithZero > 0) {
    const zeros = `${count(pairsWithZero)} of ${plural(all.length, 'pair')} have no trips by some mode`;
    const treatment = method === 'likelihood' ? 'so mode choice was fitted to the counts' : 'and were left out';
    notices.push(note('choice-zero-counts', `${zeros}, ${treatment}.`));
  }
  const pairs = someOfPairs(data.pairs, rows);
  const sample = sampleOf(method, pairs, exogenousTerms({ pairs, zones: data.zones }, options.otherTimeRatio));

  const scale = distanceScale(data);
  if (scale < 1) {
    const message = `Trips here are shorter than Chicago's, so the instruments' distances were scaled to ${percent(scale)} of the paper's.`;
    notices.push(note('choice-distances-scaled', message));
  }
  const plain = fitSpecification(sample, 'none', []);
  const instrumented = families.map((family) => {
    const { columns, isolated } = instrumentsOf(family, data, scale);
    if (isolated > 0) {
      const message = `The ${familyName(family)} instruments were taken as average for ${plural(isolated, 'pair')} with no neighbours at their distances.`;
      notices.push(note('choice-isolated-pairs', message));
    }
    const onRows = columns.map((column) => pick(column, rows));
    return fitSpecification(sample, family, onRows);
  });

  // The choice looks at strength alone: to go on until the signs came right would be to choose the answer.
  const zones = zonesUsed(pairs).length;
  const chosen = instrumented.find((fitted) => !faultOfDesign(fitted, zones)) ?? instrumented[0];
  const specifications = [plain, ...instrumented].map((fitted): Specification => {
    const { failure, mirrored, ...figures } = fitted;
    return { ...figures, ...judge(fitted, zones, options.borrowed) };
  });
  const { instruments } = chosen;
  return {
    decisions: decide(chosen, zones, options.borrowed, options.borrowedErrors),
    figures: { method, n: rows.length, zones, pairsWithZero, instruments, distanceScale: scale, specifications },
    notices: [...notices, ...doubtsAbout(chosen, sample, judge(chosen, zones, options.borrowed))],
  };
}

function doubtsAbout(chosen: Fitted, { exogenous }: Sample, { verdict }: Judgement): Notice[] {
  const notices: Notice[] = [];
  const dropped = exogenous.map(({ name }) => name).filter((name) => !(name in chosen.coefficients));
  if (!chosen.failure && dropped.length > 0) {
    const message = `Mode choice leaves out ${someOf(dropped)}, which the other terms explain entirely.`;
    notices.push(note('choice-collinear', message));
    if (dropped.includes('gradient'))
      notices.push(noEffect('elevations', 'the cycling routes do not differ in gradient'));
  }
  const pValue = chosen.overidentification?.pValue ?? 1;
  if (verdict === 'usable' && pValue < OVERIDENTIFICATION_LEVEL) {
    const message = `The ${familyName(chosen.instruments)} instruments disagree with one another (over-identification test, p = ${pValue.toPrecision(2)}), so the mode choice estimates may be biased. Compare the plan with one on the borrowed coefficients.`;
    notices.push(warning('choice-overidentified', message));
  }
  return notices;
}
