import { isDeepStrictEqual } from 'node:util';
import { State, Study, type Dataset, type Run } from '@modeshare/contracts';
import { inputOf } from '@modeshare/studies';
import { suspectsOf, type Suspect } from './suspects.js';

/** A study whose data never settle still runs, after this many settling times. */
const MAX_SETTLINGS = 20;
/** After a failure that was nobody's fault. */
const RETRY_MS = 5 * 60_000;

/** What is known of a registered study that has no run under way. */
export interface Situation {
  study: Study;
  settleMs: number;
  datasets: Map<string, Dataset>;
  latest?: Run;
  good?: Run;
  /** Milliseconds since 1970. */
  now: number;
}

/** "due": when the data have settled. "now": without waiting for that. "again": even if nothing has changed. */
export type Urgency = 'due' | 'now' | 'again';

export type Move =
  | { do: 'nothing'; run?: Run }
  | { do: 'wait'; ms: number }
  | { do: 'reject'; suspect: Suspect; reason: string }
  | { do: 'run'; study: Study };

/** What brings a study one step nearer to results on the newest data that it can read. */
export function nextMove(situation: Situation, urgency: Urgency): Move {
  const { study, datasets, latest, good, now } = situation;
  // A study that has never run with these settings may itself be what is wrong, so it rejects nothing.
  if (latest?.failure?.badInput && good && [latest, good].every((run) => isRunOf(study, run))) {
    const suspects = suspectsOf(latest, good, datasets);
    if (suspects.length === 1) return { do: 'reject', suspect: suspects[0], reason: latest.failure.message };
    if (suspects.length > 1) {
      // Bisection: the older half, with everything else as it was in the good run.
      const half = suspects.slice(0, suspects.length >> 1);
      const versionOf = (role: string, name: string): number | undefined =>
        half.findLast(({ dataset }) => dataset === name)?.version ?? good.study?.inputs[role].version;
      const trial = bound(situation, versionOf);
      if (!isDeepStrictEqual(trial, latest.study)) return { do: 'run', study: trial };
    }
  }

  const wanted = bound(situation, () => 0);
  const isOnWanted = (run: Run | undefined): boolean => isDeepStrictEqual(run?.study, wanted);
  if (urgency === 'again') return { do: 'run', study: wanted };
  if (isOnWanted(good)) return { do: 'nothing', run: good };
  if (latest && (isOnWanted(latest) || isSpoiltTrial(situation, latest, wanted))) {
    const retryInMs = Date.parse(latest.finishedAt) + RETRY_MS - now;
    if (latest.state !== State.FAILED || !latest.failure?.transient || retryInMs > 0)
      return { do: 'nothing', run: latest };
  }
  const ms = urgency === 'due' ? unsettledMs(situation, wanted) : 0;
  return ms > 0 ? { do: 'wait', ms } : { do: 'run', study: wanted };
}

/** Whether a run on older data than there were when it began, as in bisection, ended with no verdict on them. */
function isSpoiltTrial({ study, datasets }: Situation, run: Run, wanted: Study): boolean {
  if (run.state === State.DONE || run.failure?.badInput || !isRunOf(study, run)) return false;
  const unread = Object.entries(wanted.inputs).flatMap(([role, { dataset, version }]) =>
    version > (run.study?.inputs[role]?.version ?? 0)
      ? (datasets.get(dataset)?.versions.find((held) => held.version === version) ?? [])
      : [],
  );
  return unread.length > 0 && unread.every(({ createdAt }) => createdAt < run.startedAt);
}

function bound(
  { study, datasets }: Situation,
  versionOf: (role: string, dataset: string) => number | undefined,
): Study {
  const inputs = Object.entries(study.inputs).flatMap(([role, { dataset, version }]) => {
    const held = datasets.get(dataset);
    if (!held) return [];
    const upTo = versionOf(role, dataset) || Infinity;
    const usable = held.versions.findLast((one) => one.version <= upTo && !one.rejection)?.version;
    return [[role, inputOf(held, version || usable || 0)]];
  });
  // As it would come back from the store, so that it can be compared with what does.
  return Study.decode(Study.encode({ ...study, inputs: Object.fromEntries(inputs) }).finish());
}

/** Whether a run had the study's present settings, datasets and pinned versions. */
function isRunOf(study: Study, run: Run): boolean {
  const unbound = ({ inputs, ...settings }: Study): unknown => [
    settings,
    Object.entries(inputs)
      .map(([role, { dataset, version }]) => [role, dataset, study.inputs[role]?.version ? version : 0])
      .sort(),
  ];
  return run.study !== undefined && isDeepStrictEqual(unbound(study), unbound(run.study));
}

function unsettledMs({ datasets, latest, settleMs, now }: Situation, wanted: Study): number {
  const unseen = Object.entries(wanted.inputs).flatMap(([role, { dataset, version }]) => {
    const seen = latest?.study?.inputs[role]?.version ?? 0;
    const versions = datasets.get(dataset)?.versions ?? [];
    return versions
      .filter((one) => one.version > seen && one.version <= version)
      .map(({ createdAt }) => Date.parse(createdAt));
  });
  if (unseen.length === 0) return 0;
  return Math.min(Math.max(...unseen) + settleMs, Math.min(...unseen) + MAX_SETTLINGS * settleMs) - now;
}
