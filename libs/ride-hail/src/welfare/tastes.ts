import { chiSquareTail, tCritical, type Estimates } from '@modeshare/econometrics';
import { normal, principalAxes, sum, type Random } from '@modeshare/numerics';
import type { Tastes } from '../demand/estimate.js';
import { termsByKind } from '../demand/terms.js';
import { Matrix } from 'ml-matrix';

/** Surplus is divided by α, so one that is vague or near 0 would swamp the rest. These are in its standard errors. */
const LEAST = { own: 3, pooled: 4 };
/** Tastes are taken to differ between kinds of market where a χ² test finds so at this level. */
const LEVEL = 0.01;
const LEAST_RESPONSE = 1e-3;

/** Utility for each unit of money, minute saved, and minute in a luxury or a large car, in the choice among services. */
export interface Taste {
  alpha: number;
  beta: number;
  luxury: number;
  capacity: number;
}

export interface TasteDraw {
  byKind: Taste[];
  /** Of total trips to the inclusive value; NaN where there is none. */
  response: number;
}

type Values = (name: string) => number;

/** Of one coefficient, by kind of market. */
interface Shrinkage {
  /** How much of its own estimate's distance from the pooled one it keeps. */
  kept: number[];
  /** Its weight in the kinds' mean. */
  weights: number[];
}

/**
 * The tastes of each kind of market. Its own estimates are drawn towards the pooled ones by how vague they are, since the
 * mean of 1/α over noisy estimates is too high. The paper's preset takes them whole where they are well determined.
 */
export class TasteTable {
  readonly isOwn: boolean[];
  private readonly endings: string[][];
  private readonly shrinkage?: Record<'price' | 'wait', Shrinkage>;
  private readonly roots = new Map<Estimates, Matrix>();

  /** `hasTrips` is by kind. */
  constructor(
    private readonly tastes: Tastes,
    hasTrips: boolean[],
    isPaper = false,
  ) {
    const { pooled, byCell } = tastes;
    this.endings = byCell
      ? termsByKind(byCell.terms).map((own) => own.map((k) => byCell.terms.endings[k]))
      : hasTrips.map(() => []);
    this.isOwn = hasTrips.map(() => false);
    if (!byCell) return;
    const own = this.valuesOf(byCell.estimates);
    if (isPaper) {
      this.isOwn = this.endings.map((endings) => {
        const error = Math.sqrt(varianceOf(byCell.estimates, 'price', endings));
        const { alpha, beta } = tasteOf(own, endings);
        return beta > 0 && alpha >= LEAST.own * error && pooled.coefficients['price'].estimate >= LEAST.pooled * error;
      });
      return;
    }
    const keys = this.endings.map((endings, kind) => (hasTrips[kind] ? endings.join() : undefined));
    const [price, wait] = ['price', 'wait'].map((stem) =>
      shrinkageOf(
        pooled.coefficients[stem].estimate,
        this.endings.map((endings) => totalOf(own, stem, endings)),
        this.endings.map((endings) => varianceOf(byCell.estimates, stem, endings)),
        keys.map((key, kind) => key !== undefined && keys.indexOf(key) === kind),
      ),
    );
    this.shrinkage = { price, wait };
    this.isOwn = keys.map((_, kind) => price.kept[kind] + wait.kept[kind] > 0);
  }

  /** The estimates, or with `random` a draw from their sampling distribution. */
  draw(random?: Random): TasteDraw {
    const { pooled, byCell } = this.tastes;
    const values = this.valuesOf(pooled, random);
    const shared = tasteOf(values, ['']);
    const own = byCell && this.valuesOf(byCell.estimates, random);
    const [alphas, betas] = (['price', 'wait'] as const).map((stem) => own && this.shrunk(stem, values(stem), own));
    return {
      byKind: this.endings.map((endings, kind) => {
        if (alphas && betas) return { ...shared, alpha: aboveZero(alphas[kind]), beta: betas[kind] };
        return own && this.isOwn[kind] ? tasteOf(own, endings) : shared;
      }),
      response: this.responseAt(values, random),
    };
  }

  /** The kinds' errors about their mean are independent of the pooled error, so a draw is the sum of the two. */
  private shrunk(stem: 'price' | 'wait', drawn: number, own: Values): number[] | undefined {
    const { pooled, byCell } = this.tastes;
    if (!byCell || !this.shrinkage) return undefined;
    const { kept, weights } = this.shrinkage[stem];
    const estimates = this.endings.map((endings) => totalOf(this.valuesOf(byCell.estimates), stem, endings));
    const errors = this.endings.map((endings, kind) => totalOf(own, stem, endings) - estimates[kind]);
    const mean = sum(errors.map((error, kind) => weights[kind] * error));
    const centre = pooled.coefficients[stem].estimate;
    return kept.map(
      (share, kind) => drawn + share * (estimates[kind] - centre) + Math.sqrt(share) * (errors[kind] - mean),
    );
  }

  /** The inclusive value was built from the pooled tastes, so the response to it falls as they rise. */
  private responseAt(values: Values, random?: Random): number {
    const { pooled, totalTrips } = this.tastes;
    if (typeof totalTrips !== 'object') return NaN;
    const { figures, ownError, degreesOfFreedom, fareWeight } = totalTrips;
    const [price, wait] = ['price', 'wait'].map((name) => values(name) / pooled.coefficients[name].estimate);
    const drawn = figures.response.estimate + (random ? ownError * widening(degreesOfFreedom) * normal(random) : 0);
    return Math.max(LEAST_RESPONSE, drawn / (fareWeight * price + (1 - fareWeight) * wait));
  }

  private valuesOf(estimates: Estimates, random?: Random): Values {
    const { names, coefficients, degreesOfFreedom } = estimates;
    const scale = random ? widening(degreesOfFreedom) : 1;
    const shifts =
      random &&
      this.rootOf(estimates)
        .mmul(Matrix.columnVector(names.map(() => scale * normal(random))))
        .to1DArray();
    return (name) => (name in coefficients ? coefficients[name].estimate + (shifts?.[names.indexOf(name)] ?? 0) : 0);
  }

  private rootOf(estimates: Estimates): Matrix {
    const root = this.roots.get(estimates) ?? principalAxes(estimates.covariance);
    this.roots.set(estimates, root);
    return root;
  }
}

/** Empirical Bayes, with DerSimonian and Laird's variance between the kinds that are `counted`. */
function shrinkageOf(pooled: number, estimates: number[], variances: number[], counted: boolean[]): Shrinkage {
  const precisions = variances.map((variance, kind) => (counted[kind] && variance > 0 ? 1 / variance : 0));
  const [total, others] = [sum(precisions), precisions.filter(Boolean).length - 1];
  const spread = sum(precisions.map((precision, kind) => precision * (estimates[kind] - pooled) ** 2));
  const differ = others > 0 && chiSquareTail(spread, others) < LEVEL;
  const between = differ ? (spread - others) / (total - sum(precisions.map((one) => one ** 2)) / total) : 0;
  const kept = variances.map((variance, kind) => {
    const share = between / (between + variance);
    return pooled + share * (estimates[kind] - pooled) >= LEAST.own * Math.sqrt(share * variance) ? share : 0;
  });
  return { kept, weights: precisions.map((precision) => precision / total || 0) };
}

/** Of normal draws, so that 95% of them fill a t interval. */
const widening = (degreesOfFreedom: number): number => tCritical(0.025, degreesOfFreedom) / tCritical(0.025, Infinity);

const totalOf = (values: Values, stem: string, endings: string[]): number =>
  sum(endings.map((ending) => values(stem + ending)));

function varianceOf({ names, covariance }: Estimates, stem: string, endings: string[]): number {
  const columns = endings.map((ending) => names.indexOf(stem + ending));
  return sum(columns.flatMap((i) => columns.map((j) => covariance[i][j])));
}

/** A draw of α at or below 0 has no surplus to speak of. It is kept as a very large one, at the interval's far end. */
const aboveZero = (alpha: number): number => Math.max(1e-9, alpha);

function tasteOf(values: Values, endings: string[]): Taste {
  return {
    alpha: aboveZero(totalOf(values, 'price', endings)),
    beta: totalOf(values, 'wait', endings),
    luxury: values('luxury'),
    capacity: values('capacity'),
  };
}
