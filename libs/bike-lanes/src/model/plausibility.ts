import { count, note, warning, type Notice } from '@modeshare/diagnostics';
import { streetOf } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import { byArc } from '@modeshare/traffic';
import type { Model } from './model.js';

/** Mean speeds of real peak-hour journeys, from a jammed centre to open country. */
const PLAUSIBLE_KPH = [10, 70];

/** Of today's modelled drivers; 0 if there are none. */
export function meanSpeedKph({ streets, driving, today }: Model): number {
  const metres = sum(
    byArc(driving, today.linkFlow, streets.length).map((flow, arc) => flow * streets[streetOf(arc)].lengthM),
  );
  const minutes = sum(today.linkFlow.map((flow, link) => flow * today.linkCost[link]));
  return minutes > 0 ? (metres / 1000 / minutes) * 60 : 0;
}

export function doubtsAbout(model: Model): Notice[] {
  const notices = [
    note(
      'peak-hour',
      `Each trip by car in the OD file counts as ${model.assumed.peakHourShare} of a vehicle in the peak ` +
        'hour (peakHourShare), which suits a table of daily commuters, one way. Other traffic is assumed, by road class.',
    ),
  ];
  const kph = meanSpeedKph(model);
  if (kph > 0 && (kph < PLAUSIBLE_KPH[0] || kph > PLAUSIBLE_KPH[1])) {
    const message =
      `Today's modelled drivers average ${count(kph)} km/h, which is implausible for a peak hour. Check the unit of ` +
      'the OD file against peakHourShare, and the speeds and background traffic.';
    notices.push(warning('implausible-speed', message));
  }
  if (model.utilities.cycling.every((utility) => utility === -Infinity)) {
    const message =
      'Nobody cycles on the modelled trips today. The model scales from those who do, so it predicts none.';
    notices.push(warning('no-cyclists', message));
  }
  if (!model.today.converged) notices.push(notConverged("Today's traffic", model.today.relativeGap));
  return notices;
}

export function notConverged(what: string, relativeGap: number): Notice {
  return warning('not-converged', `${what} did not converge: its relative gap is ${relativeGap.toExponential(1)}.`);
}
