import { headerKey } from '@modeshare/tables';

/** Degrees clockwise from north; both directions together; with or against the row's line; or a label of no known way. */
export type Travel = number | 'both' | 'along' | 'against' | 'unknown';

const COMPASS = ['n', 'ne', 'e', 'se', 's', 'sw', 'w', 'nw'];

/** `C` is the Department for Transport's "combined". */
const BOTH =
  /^(|na|b|c|both|all|total|combined|2way|twoway|bidirectional|(both|all)(directions|ways)|ns|sn|ew|we|nbsb|ebwb)$/;
const ALONG = /^(forwards?|fwd|ft|ab|along)$/;
const AGAINST = /^(backwards?|reverse|tf|ba|against)$/;

/** Directions are also numbered, from 1 to 2 or to 9. A column of nothing larger holds no bearings. */
const LARGEST_CODE = 9;

export function holdsBearings(labels: Iterable<string>): boolean {
  return [...labels].some((label) => parseFloat(label) > LARGEST_CODE);
}

export function travelOf(label: string, bearings: boolean): Travel {
  const degrees = /^(\d+(?:[.,]\d+)?) *(?:°|deg|degrees)?$/i.exec(label)?.[1];
  if (degrees !== undefined) {
    const bearing = Number(degrees.replace(',', '.'));
    return bearings && bearing <= 360 ? bearing % 360 : 'unknown';
  }
  const key = headerKey(label);
  const letters = key.replace(/bound|wards?/g, '').replace(/north|south|east|west/g, (word) => word[0]);
  const point = COMPASS.indexOf(letters.replace(/(?<=.)b$/, ''));
  if (point >= 0) return point * 45;
  if (BOTH.test(key) || BOTH.test(letters)) return 'both';
  if (ALONG.test(key)) return 'along';
  return AGAINST.test(key) ? 'against' : 'unknown';
}

/** The flows of a field such as "East Bound: 6900 / West Bound: 7700". */
export function packedFlows(text: string): { direction: string; vehicles: number }[] {
  return [...text.slice(0, 400).matchAll(/([a-z][a-z -]*)[:=] *(\d+(?:,\d{3})*)/gi)].map(([, label, digits]) => ({
    direction: label.trim(),
    vehicles: Number(digits.replaceAll(',', '')),
  }));
}
