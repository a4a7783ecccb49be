import { assertInput, count, InputError, warning, type Notice } from '@modeshare/diagnostics';
import { intersect, type Factor, type Groups } from '../sample/factor.js';
import type { Sample } from '../sample/sample.js';
import { serialCells, type SerialErrors, type Timeline } from './serial.js';

/** Below about this many clusters, tests reject too often. */
const FEW_CLUSTERS = 10;
/** Errors that rest on the periods alone need more of them, as neighbours are not independent. */
const FEW_PERIODS = 20;

/** Classical errors, errors robust to heteroskedasticity, errors clustered by one or two factors, or serial ones. */
export type StandardErrors = 'iid' | 'hetero' | readonly Factor[] | SerialErrors;

/** A way of adding up scores: within groups, or with no groups row by row. */
export interface Pooling {
  groups?: Groups;
  /** For serial errors: when each group is. */
  timeline?: Timeline;
  sign: 1 | -1;
}

export interface Clustering {
  /** Empty for classical errors. */
  poolings: Pooling[];
  groups: Groups[];
  counts: Record<string, number>;
  /** The smaller count of clusters, or that of periods. Infinite without either. */
  fewest: number;
  /** G / (G − 1), or 1 without clusters. */
  correction: number;
  notices: Notice[];
}

export function clusterFactors(errors: StandardErrors | undefined): readonly Factor[] {
  return typeof errors === 'object' && !('time' in errors) ? errors : [];
}

export function serialOf(errors: StandardErrors | undefined): SerialErrors | undefined {
  return typeof errors === 'object' && 'time' in errors ? errors : undefined;
}

/** Those that every row of a sample must have. */
export function errorFactors(errors: StandardErrors | undefined): readonly Factor[] {
  const serial = serialOf(errors);
  return serial ? [serial.time, ...(serial.unit ? [serial.unit] : [])] : clusterFactors(errors);
}

export function clusteringOf(errors: StandardErrors, sample: Sample): Clustering {
  if (typeof errors === 'string') {
    const poolings: Pooling[] = errors === 'hetero' ? [{ sign: 1 }] : [];
    return { poolings, groups: [], counts: {}, fewest: Infinity, correction: 1, notices: [] };
  }
  if ('time' in errors) return serialClustering(errors, sample);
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

function serialClustering(errors: SerialErrors, sample: Sample): Clustering {
  const { groups: cells, ...timeline } = serialCells(errors, sample);
  const periods = sample.groups(errors.time).levels;
  const message = `There are only ${periods} periods. With so few, these standard errors are unreliable, and usually too small.`;
  return {
    poolings: [{ groups: cells, timeline, sign: 1 }],
    groups: [],
    counts: {},
    fewest: periods,
    correction: periods / (periods - 1),
    notices: periods < FEW_PERIODS && !errors.unit ? [warning('few-periods', message)] : [],
  };
}
