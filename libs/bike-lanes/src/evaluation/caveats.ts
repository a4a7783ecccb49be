import { editedStreets, editsOf, lengthOf } from '@modeshare/city';
import { percent, warning, type Notice } from '@modeshare/diagnostics';
import type { PlanFigures } from '@modeshare/figures';
import { notConverged } from '../model/plausibility.js';
import { km, namesOf } from '../problem/obstacles.js';
import type { Comparison } from './comparison.js';

/** The most that Kraus and Koch (2021) measured in 106 European cities, within months of their new lanes. */
const MOST_MEASURED_RISE = 0.48;

/** What a reader must know before relying on a scheme's figures. */
export function caveatsOf({ model: { streets, preset }, scheme, after }: Comparison, figures: PlanFigures): Notice[] {
  const notices = after.traffic.converged ? [] : [notConverged('Traffic with the lanes', figures.relativeGap)];
  if (figures.narrowKm > 0) {
    const message =
      `${figures.narrowKm.toFixed(1)} km of the new lanes (${percent(figures.narrowKm / figures.lengthKm)}) are on ` +
      'two-way streets that would keep under 5.5 m for cars, and so need parking removed or one-way working. ' +
      'Where the network gives no width, it is assumed from the road class.';
    notices.push(warning('narrow-streets', message));
  }
  const widened = editedStreets(
    editsOf(scheme, 'track').filter(({ wideningM, street }) => wideningM && streets[street].structure),
  );
  if (widened.length > 0) {
    const message =
      `The kerbs would move on ${km(lengthOf(streets, widened))} of bridges or tunnels: ${namesOf(streets, widened)}. ` +
      'No cost allows for widening a structure, so check that each has the room, and bar those that do not.';
    notices.push(warning('widened-structures', message));
  }
  const rise = figures.after.cyclists / figures.before.cyclists - 1;
  if (preset === 'full' && rise > MOST_MEASURED_RISE) {
    const message =
      `Cycling is forecast to rise by ${percent(rise)}. Kraus and Koch (2021) measured 11% to 48% in the first months of new lanes, in ` +
      'larger cities. More has followed whole networks over years, as in Seville, so read this as a long-run figure, and a high one.';
    notices.push(warning('large-effect', message));
  }
  return notices;
}
