import type { Findings, InputFile } from '@modeshare/files';
import type { Timetable } from '@modeshare/network';
import { openGtfs } from './feed.js';
import { timetableOf } from './timetable.js';

/** Several operators' timetables as one, in order of departure. The sort is stable, so a run's hops that take no time stay in order. */
function merged(timetables: Timetable[]): Timetable {
  const whole: Timetable = { stops: [], hops: [], runs: 0 };
  for (const { stops, hops, runs } of timetables) {
    const [firstStop, firstRun] = [whole.stops.length, whole.runs];
    for (const hop of hops)
      whole.hops.push({ ...hop, run: firstRun + hop.run, from: firstStop + hop.from, to: firstStop + hop.to });
    for (const stop of stops) whole.stops.push(stop);
    whole.runs += runs;
  }
  whole.hops.sort((a, b) => a.leaves - b.leaves || a.arrives - b.arrives);
  return whole;
}

/** All the feeds in these files, as one weekday's service. Nothing where they hold no feed. */
export async function timetableIn(files: InputFile[], findings: Findings): Promise<Timetable | undefined> {
  const timetables: Timetable[] = [];
  for (const one of await openGtfs(files, findings)) timetables.push(await timetableOf(one.feed, one.findings));
  return timetables.length > 0 ? merged(timetables) : undefined;
}
