import { assertInput, count, InputError, warning, type Notice } from '@modeshare/diagnostics';
import { intersect, type Factor, type Groups } from '../sample/factor.js';
import type { Sample } from '../sample/sample.js';

/** Below about this many clusters, tests reject too often. */
const FEW_CLUSTERS = 10;

/** Classical errors, errors robust to heteroskedasticity, or errors clustered by one or two factors. */
export type StandardErrors = 'iid' | 'hetero' | readonly Factor[];

/** A way of adding up scores: within groups, or with no groups row by row. */
export interface Pooling {
  groups?: Groups;
  sign: 1 | -1;
}

export interface Clustering {
  /** Empty for classical errors. */
  poolings: Pooling[];
  groups: Groups[];
  counts: Record<string, number>;
  /** The smaller count. Infinite without clusters. */
  fewest: number;
  /** G / (G − 1), or 1 without clusters. */
  correction: number;
  notices: Notice[];
}

export function clusterFactors(errors: StandardErrors | undefined): readonly Factor[] {
  return typeof errors === 'object' ? errors : [];
}

export function clusteringOf(errors: StandardErrors, sample: Sample): Clustering {
  if (typeof errors === 'string') {
    const poolings: Pooling[] = errors === 'hetero' ? [{ sign: 1 }] : [];
    return { poolings, groups: [], counts: {}, fewest: Infinity, correction: 1, notices: [] };
  }
  if (errors.length < 1 || errors.length > 2) {
    throw new InputError(`Errors can be clustered by one or two columns, not by ${errors.length}.`);
  }
  const groups = errors.map((factor) => sample.groups(factor));
  const notices = errors.flatMap(({ name }, c) => {
    const { levels } = groups[c];
    assertInput(
      levels !== 1,
      `The rows used all have the same ${name}, and one cluster gives no standard errors. Cluster by something finer, or not at all.`,
    );
    if (levels >= FEW_CLUSTERS) return [];
    const message = `There are only ${count(levels)} clusters of ${name}. With so few, standard errors are unreliable, and usually too small.`;
    return [warning('few-clusters', message)];
  });
  const poolings = groups.map((some): Pooling => ({ groups: some, sign: 1 }));
  if (groups.length === 2) {
    // Rows that share both clusters would count twice (Cameron, Gelbach and Miller 2011).
    const both = intersect(groups[0].ids, groups[1].ids);
    poolings.push({ groups: both.levels < sample.n ? both : undefined, sign: -1 });
  }
  const fewest = Math.min(...groups.map(({ levels }) => levels));
  const counts = Object.fromEntries(errors.map(({ name }, c) => [name, groups[c].levels]));
  return { poolings, groups, counts, fewest, correction: fewest / (fewest - 1), notices };
}
