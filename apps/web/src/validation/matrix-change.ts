import type { MatrixChange } from '@modeshare/contracts';
import { change } from '../parts/cells.js';
import { element } from '../parts/element.js';
import { bar } from '../parts/figures.js';
import { fixed, percent, significant } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table } from '../parts/table.js';

/** The most that matrix estimation should change the mean trip (TAG M3.1, Table 5). */
const MOST_CHANGE = 0.05;

type Band = MatrixChange['tripLengths'][number];

function bandName({ fromKm, toKm }: Band): string {
  const from = significant(fromKm, 3);
  return toKm === undefined ? `${from}\u00a0km or more` : `${from} to ${significant(toKm, 3)}\u00a0km`;
}

/** As shares of each matrix, so that a change of the total does not pass for a change of shape. */
function tripLengthsTable(bands: Band[]): HTMLElement {
  const [priorTotal, total] = (['prior', 'estimated'] as const).map(
    (matrix) => bands.reduce((all, band) => all + band[matrix], 0) || 1,
  );
  const rows = bands.map((band) => ({ band, prior: band.prior / priorTotal, estimated: band.estimated / total }));
  const most = Math.max(...rows.flatMap(({ prior, estimated }) => [prior, estimated]));
  return table(rows, [
    {
      heading: 'Trip length: prior in grey, estimated in blue',
      cell: ({ band, prior, estimated }) =>
        element('span', bandName(band), element('span.prior', bar(prior / most)), bar(estimated / most)),
    },
    { heading: 'Prior', numeric: true, cell: ({ prior }) => `${fixed(100 * prior, 1)}%` },
    { heading: 'Estimated', numeric: true, cell: ({ estimated }) => `${fixed(100 * estimated, 1)}%` },
  ]);
}

export function matrixSection({
  vehicles,
  meanTripKm,
  movedShare,
  priorWeight,
  tripLengths,
}: MatrixChange): HTMLElement {
  const rows = [
    { label: 'Vehicles in the peak hour', decimals: 0, ...vehicles },
    { label: 'Mean trip length, km', decimals: 2, ...meanTripKm },
  ];
  return section(
    'matrix',
    'What matrix estimation changed',
    element(
      'p',
      `Apart from the change in the total, ${percent(movedShare)} of the vehicles were moved to other pairs of places. `,
      `The penalty that holds the matrix to its prior has a weight of ${significant(priorWeight, 3)}.`,
    ),
    Math.abs(meanTripKm.estimated - meanTripKm.prior) > MOST_CHANGE * meanTripKm.prior &&
      element(
        'p',
        element('strong', `The mean trip changed by more than the ${100 * MOST_CHANGE}% that the guidance allows. `),
        'The counts may be making up for missing streets or trips, so trust the traffic less where there are none.',
      ),
    table(rows, [
      { heading: 'Matrix', cell: ({ label }) => label },
      { heading: 'Prior', numeric: true, cell: ({ prior, decimals }) => fixed(prior, decimals) },
      { heading: 'Estimated', numeric: true, cell: ({ estimated, decimals }) => fixed(estimated, decimals) },
      { heading: 'Change', numeric: true, cell: ({ prior, estimated }) => change(prior, estimated) },
    ]),
    tripLengths.length > 0 && tripLengthsTable(tripLengths),
  );
}
