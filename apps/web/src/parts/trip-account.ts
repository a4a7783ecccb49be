import { fixed, wholeParts } from './numbers.js';
import { table } from './table.js';

export interface TripGroup {
  label: string;
  trips: number;
}

/** Where every trip in the file went. The rows as written add up to the total as written. */
export function tripAccount(groups: TripGroup[], inFile: number): HTMLElement {
  const decimals = inFile < 100 && groups.some(({ trips }) => !Number.isInteger(trips)) ? 2 : 0;
  const scale = 10 ** decimals;
  const missing = groups.reduce((rest, { trips }) => rest - trips, inFile);
  const all = Math.abs(missing) * scale < 0.5 ? groups : [...groups, { label: 'Not accounted for', trips: missing }];
  const rounded = wholeParts(all.map(({ trips }) => trips * scale));
  return table(
    all.map(({ label }, k) => ({ label: label.charAt(0).toUpperCase() + label.slice(1), trips: rounded[k] / scale })),
    [
      { heading: 'What became of them', cell: ({ label }) => label },
      { heading: 'Trips', numeric: true, cell: ({ trips }) => fixed(trips, decimals) },
      {
        heading: 'Share',
        numeric: true,
        cell: ({ trips }) => (inFile > 0 ? `${fixed((100 * trips) / inFile, 1)}%` : '–'),
      },
    ],
    { total: { label: 'All trips in the file', trips: rounded.reduce((total, trips) => total + trips, 0) / scale } },
  );
}
