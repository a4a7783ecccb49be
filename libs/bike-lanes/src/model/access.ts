import { applyScheme, arcsFor, arcsOf, editedStreets, editsOf, type Scheme, type StreetMap } from '@modeshare/city';
import { InputError, someOf } from '@modeshare/diagnostics';
import { headOf, largestStrongComponent, membersOf, streetOf, tailOf } from '@modeshare/network';
import { BANNED_MINUTES, type Solution } from '@modeshare/traffic';
import type { Model } from './model.js';

function placeOf({ junctions, streets }: StreetMap, arc: number): string {
  const [longitude, latitude] = junctions[headOf(streets, arc)].place;
  return `${streets[streetOf(arc)].name || 'an unnamed street'} (${latitude.toFixed(5)}, ${longitude.toFixed(5)})`;
}

function refusal(causes: string, way: string): InputError {
  return new InputError(
    `The ${causes} cut some streets off from the rest by car, but for ${way}. Leave each place a way in and out.`,
  );
}

/** Refuses filters and one-way streets that leave drivers no legal way. The model would take the penalty for a delay. */
export function checkAccess(model: Model, scheme: Scheme, { pairCost, routes }: Solution): void {
  const filtered = new Set(editedStreets(editsOf(scheme, 'filter')));
  const noEntry = new Set(editsOf(scheme, 'one-way').map(({ street, direction }) => arcsOf(street, direction)[0] ^ 1));
  const causes = [filtered.size > 0 && 'filters', noEntry.size > 0 && 'one-way streets'].filter(Boolean).join(' and ');
  if (!causes) return;
  const { driving, today } = model;

  pairCost.forEach((minutes, pair) => {
    if (!(minutes - today.pairCost[pair] > BANNED_MINUTES / 2)) return;
    const [begin, end] = [pair, pair + 1].map((own) => routes.firstLink[routes.firstRoute[own]]);
    let last = 0;
    for (const link of routes.links.subarray(begin, end)) {
      if (driving.connectorMinutes[link] === BANNED_MINUTES)
        throw refusal(causes, `a banned turn from ${placeOf(model, last)}`);
      for (last of membersOf(driving.arcsOfLink, link)) {
        if (filtered.has(streetOf(last))) throw refusal(causes, `the filter on ${placeOf(model, last)}`);
        if (noEntry.has(last)) throw refusal(causes, `the wrong way along ${placeOf(model, last)}`);
      }
    }
  });
}

/** Refuses one-way streets that leave any junction no way in or no way out, even where no modelled trip ends. */
export function checkOneWays(map: StreetMap, scheme: Scheme): void {
  const oneWays = editsOf(scheme, 'one-way');
  if (oneWays.length === 0) return;
  const [before, after] = [map, applyScheme(map, oneWays)].map((one) =>
    largestStrongComponent(arcsFor(one, 'driving')),
  );
  const isCutOff = (node: number): boolean => before[node] > after[node];
  const closed = oneWays
    .map(({ street, direction }) => arcsOf(street, direction)[0] ^ 1)
    .filter((arc) => isCutOff(headOf(map.streets, arc)) || isCutOff(tailOf(map.streets, arc)));
  if (closed.length > 0)
    throw refusal('one-way streets', `the wrong way along ${someOf(closed.map((arc) => placeOf(map, arc)))}`);
}
