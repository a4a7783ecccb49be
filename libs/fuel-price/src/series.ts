import { warning, type Notice } from '@modeshare/diagnostics';
import type { CountPanel } from './inputs.js';

export type CountSeries = CountPanel['series'][number];

/** The series that may stand for a panel's trips, best first. Both modes should be counted on the same kind of day. */
export function preferredSeries(panels: CountPanel[], notices: Notice[]): string[] {
  const allHave = (names: string[]): boolean =>
    panels.every(({ series }) => series.some(({ name }) => names.includes(name)));
  if (allHave(['weekday'])) return ['weekday'];
  const ofAllDays = ['passenger', 'all days', 'all vehicles'];
  if (!allHave(ofAllDays))
    notices.push(
      warning(
        'days-differ',
        'Some counts are of weekdays and others of all days, so the shares are not of one market.',
      ),
    );
  return [...ofAllDays, 'weekday'];
}

export function chosenSeries({ series }: CountPanel, preferred: string[]): CountSeries {
  return preferred.flatMap((wanted) => series.filter(({ name }) => name === wanted)).at(0) ?? series[0];
}

/** Months in order, as runs in which each is `step` after the last. */
export function runsOf(months: number[], step = 1): number[][] {
  const runs: number[][] = [];
  for (const month of months) {
    if (runs.at(-1)?.at(-1) !== month - step) runs.push([]);
    runs[runs.length - 1].push(month);
  }
  return runs;
}
