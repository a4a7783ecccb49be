import type { PanelLayout } from '../market/market-definition.js';
import { WeightedMeans } from './weighted-means.js';
import { forEachRecord, periodOf, PERIODS, type Panel, type CodedRecords } from './panel.js';

/** Both instruments of Lam and Liu (2017), §4.2, from the trips that ended in the period before. */
export function instrumentsOf(
  trips: CodedRecords[],
  surge: Float32Array,
  { services, companies, companyOf, neighbours }: PanelLayout,
): Pick<Panel, 'arrivalSurge' | 'arrivalMinutes' | 'dropOffs'> {
  const spots = neighbours.length * PERIODS;
  const [count, kinds] = [services.length, companies.length + 1];
  const [arrivalSurge, arrivalMinutes] = [new WeightedMeans(spots * count), new WeightedMeans(spots)];
  const arrivals = new Float32Array(spots * kinds);
  forEachRecord(trips, ({ origin, destination, minute, minutes, wait, service, weight }, row, spot) => {
    const next = periodOf(minute[row] + (wait?.[row] || 0) + (minutes?.[row] ?? NaN)) + 1;
    if (!(destination[row] >= 0 && next < PERIODS)) return;
    const there = destination[row] * PERIODS + next;
    arrivals[there * kinds + companyOf[service[row]]] += weight;
    arrivals[there * kinds + kinds - 1] += weight;
    // A trip within the zone would bring the zone's own demand into its instrument.
    if (origin[row] === destination[row]) return;
    arrivalMinutes.add(there, minutes?.[row], weight);
    for (let s = 0; s < count; s++) arrivalSurge.add(there * count + s, surge[spot * count + s], weight);
  });

  const size = PERIODS * kinds;
  const dropOffs = new Float32Array(arrivals.length);
  neighbours.forEach((others, zone) => {
    for (const other of others)
      for (let at = 0; at < size; at++) dropOffs[zone * size + at] += arrivals[other * size + at];
  });
  return { arrivalSurge: arrivalSurge.toArray(), arrivalMinutes: arrivalMinutes.toArray(), dropOffs };
}
