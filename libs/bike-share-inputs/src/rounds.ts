import { NO_STATUS } from '@modeshare/bike-share';
import { count } from '@modeshare/diagnostics';
import type { Findings } from '@modeshare/files';
import { median } from '@modeshare/numerics';
import { DAY_MS, MINUTE_MS } from '@modeshare/tables';
import { checkSize } from './status-log.js';

export interface Snapshot {
  /** An instant. */
  ms: number;
  bikes: Int16Array;
}

/** The rows of long tables in order of time, each with a station's position and an instant. */
export interface Rows {
  ms: Float64Array;
  station: Int32Array;
  bikes: Int16Array;
}

/** A poll finds most stations as they were. A log in which fewer rows than this repeat a count is one of changes. */
const REPEAT_SHARE = 0.1;
/** The shares of stations that an average round must have: to be a poll at all, and to be one whatever its counts. */
const [LEAST_FULL, SURELY_FULL] = [0.5, 0.98];
/** The period of Kabra, Belavina and Girotra 2020. */
const LEAST_STEP_MINUTES = 2;
/** Longer than any night without a rental. */
const OUTAGE_MS = 6 * 60 * MINUTE_MS;
const SAMPLED_GAPS = 100_000;

/** The usual time between a station's rows, and the share of them that repeat the count before. */
function rhythmOf({ ms, station, bikes }: Rows, stations: number): { stepMs: number; repeats: number } {
  const previous = new Int32Array(stations).fill(-1);
  const stride = Math.ceil(ms.length / SAMPLED_GAPS);
  const gaps: number[] = [];
  let [pairs, repeats] = [0, 0];
  station.forEach((s, row) => {
    const before = previous[s];
    previous[s] = row;
    if (before < 0 || ms[before] === ms[row]) return;
    if (pairs++ % stride === 0) gaps.push(ms[row] - ms[before]);
    if (bikes[before] === bikes[row]) repeats++;
  });
  return pairs === 0 ? { stepMs: Infinity, repeats: 1 } : { stepMs: median(gaps), repeats: repeats / pairs };
}

/**
 * The first row of each round, which ends before a station turns up again or after a pause of half a step; and how
 * many of the rounds between a station's first and last it is in, on average.
 */
function roundsOf({ ms, station }: Rows, stations: number, stepMs: number): { starts: number[]; fullness: number } {
  const [first, last] = [new Int32Array(stations).fill(-1), new Int32Array(stations).fill(-1)];
  const starts: number[] = [];
  let filled = 0;
  for (let start = 0, end = 0; start < ms.length; start = end) {
    let isNew = start === 0 || ms[start] - ms[start - 1] > stepMs / 2;
    for (; ms[end] === ms[start]; end++) isNew ||= last[station[end]] === starts.length - 1;
    if (isNew) starts.push(start);
    for (const s of station.subarray(start, end)) {
      if (first[s] < 0) first[s] = starts.length - 1;
      if (last[s] < starts.length - 1) filled++;
      last[s] = starts.length - 1;
    }
  }
  const spanned = first.reduce((total, round, s) => total + (round < 0 ? 0 : last[s] - round + 1), 0);
  return { starts, fullness: filled / spanned };
}

function polls(rows: Rows, starts: number[], stations: number, findings: Findings): Snapshot[] {
  checkSize(stations, starts.length, findings);
  let spread = false;
  const snapshots = starts.map((start, i) => {
    const end = starts[i + 1] ?? rows.ms.length;
    const bikes = new Int16Array(stations).fill(NO_STATUS);
    for (let row = start; row < end; row++) bikes[rows.station[row]] = rows.bikes[row];
    spread ||= rows.ms[start] !== rows.ms[end - 1];
    return { ms: rows.ms[start], bikes };
  });
  const rule = 'A snapshot has the time of its first row, and ends at a pause or before a station turns up again.';
  if (spread)
    findings.note('polls-gathered', `rows with times of their own made ${count(starts.length)} snapshots. ${rule}`);
  return snapshots;
}

/** Snapshots at even steps, in which a count holds until its station's next row, or for a day after its last. */
function heldCounts({ ms, station, bikes }: Rows, stations: number, findings: Findings): Snapshot[] {
  const pauses = ms.subarray(1, SAMPLED_GAPS * 10).map((time, i) => time - ms[i]);
  const minutes = Math.max(LEAST_STEP_MINUTES, Math.round(median(pauses.filter((pause) => pause > 0)) / MINUTE_MS));
  const step = minutes * MINUTE_MS;
  const times: number[] = [];
  ms.forEach((time, row) => {
    const from = Math.ceil(time / step) * step;
    const until = ms[row + 1] - time <= Math.max(OUTAGE_MS, step) ? ms[row + 1] : 0;
    if (from !== times.at(-1)) times.push(from);
    for (let at = from + step; at < until; at += step) times.push(at);
    checkSize(stations, times.length, findings);
  });

  const lastMs = new Float64Array(stations);
  station.forEach((s, row) => (lastMs[s] = ms[row]));
  const state = new Int16Array(stations).fill(NO_STATUS);
  let row = 0;
  findings.note(
    'changes-held',
    `the rows are changes, or come at no steady pace, so each count was held until its station's next row, ` +
      `in snapshots every ${minutes} minutes. Over 6 hours with no row at all is a gap.`,
  );
  return times.map((time) => {
    for (; ms[row] <= time; row++) state[station[row]] = bikes[row];
    return { ms: time, bikes: state.map((held, s) => (time - lastMs[s] > DAY_MS ? NO_STATUS : held)) };
  });
}

/** Snapshots from rows that may each have a time of their own, or record only changes. */
export function snapshotsOfRows(rows: Rows, stations: number, findings: Findings): Snapshot[] {
  if (rows.ms.length === 0) return [];
  const { stepMs, repeats } = rhythmOf(rows, stations);
  const { starts, fullness } = roundsOf(rows, stations, stepMs);
  const arePolls = fullness >= (repeats < REPEAT_SHARE ? SURELY_FULL : LEAST_FULL);
  return arePolls ? polls(rows, starts, stations, findings) : heldCounts(rows, stations, findings);
}
