import { sum } from '@modeshare/numerics';
import type { Markets } from './markets.js';

/** A smaller company's days without records are taken as days without trips. */
export const MAJOR_SHARE = 0.02;

/** Each company's pick-ups, over all the weeks. */
export function pickUpsOf({ panels, definition: { companies } }: Markets): number[] {
  const totals = companies.map(() => 0);
  for (const { pickUps } of panels)
    for (let at = 0; at < pickUps.length; at++) totals[at % companies.length] += pickUps[at];
  return totals;
}

/** The days on which every sizeable competitor has records, or all days if there are none; and how many others have some. */
export function wholeDays(markets: Markets): { isWhole: boolean[]; partial: number } {
  const { panels, definition, competitors } = markets;
  const totals = pickUpsOf(markets);
  const major = [competitors.reference, ...competitors.others]
    .map((s) => definition.companyOf[s])
    .filter((company) => totals[company] >= MAJOR_SHARE * sum(totals));
  const running = panels.flatMap(({ isRunning }) =>
    Array.from({ length: 7 }, (_, day) => major.filter((company) => isRunning[day * totals.length + company]).length),
  );
  const isWhole = running.map((count) => count === major.length);
  return isWhole.includes(true)
    ? { isWhole, partial: running.filter((count) => count > 0 && count < major.length).length }
    : { isWhole: running.map(() => true), partial: 0 };
}
