import { note, percent, plural, warning, type Notice } from '@modeshare/diagnostics';
import { WEAK_INSTRUMENT_F, type SparseFit } from '@modeshare/econometrics';
import type { RideDemand } from '@modeshare/figures';
import type { Markets } from '../panel/markets.js';

/** What a reader of the headline's fits should know. */
export function remarksOn(
  { pooled, byCell }: { pooled: SparseFit; byCell?: SparseFit },
  { estimator, tripsUsedShare, rows, pairs }: RideDemand,
  { competitors, allocation, definition, rain }: Markets,
): Notice[] {
  const weakIn = (equation?: SparseFit): [string, number][] =>
    Object.entries(equation?.firstStageF ?? {}).filter(([, f]) => !(f >= WEAK_INSTRUMENT_F));
  const [weak, weakCells] = [weakIn(pooled), weakIn(byCell)];
  const dropped = pairs.noReferenceTrip + pairs.noServiceTrip;
  const remarks = [
    weak.length > 0 &&
      warning(
        'weak-instruments',
        `The instruments are weak: the conditional F is ${weak.map(([name, f]) => `${f.toPrecision(2)} for ${name}`).join(' and ')}. Below ${WEAK_INSTRUMENT_F}, the IV estimates and their intervals cannot be trusted.`,
      ),
    weak.length === 0 &&
      weakCells.length > 0 &&
      warning(
        'weak-cells',
        `The instruments are weak for ${plural(weakCells.length, 'coefficient')} of the equation by area and block. The pooled equation is the safer.`,
      ),
    (competitors.isSurgeImplied ? warning : note)(
      'destination-known',
      'The instrument for price takes fares to be set before the platform knows the destination. Uber and Lyft have priced with it known since about 2017, which weakens that (Lam and Liu 2017, footnote 25).',
    ),
    estimator === 'fg2sls' &&
      dropped > rows / 4 &&
      warning(
        'zero-trips',
        `${plural(dropped, 'pair')} in which only one side had trips are dropped, and the rows used hold ${percent(tripsUsedShare)} of the trips. Small counts bias the log-odds: compare the count model's estimates.`,
      ),
    allocation &&
      note(
        'allocated',
        'Pick-ups were divided among services and destinations by the survey. That division does not respond to prices, so trips to airports have no tastes of their own, and the standard errors take it as known.',
      ),
    definition.neighbours.every((others, zone) => others[0] === zone) &&
      warning(
        'no-neighbours',
        "The zones have no places, so the instrument for waits is each zone's own drop-offs. Give --zones with shapes, for its neighbours'.",
      ),
    rain &&
      rain.minutes >= 1440 &&
      note('daily-rain', 'The rain is daily, so a day with any counts as wet throughout.'),
  ];
  return remarks.filter((remark) => typeof remark === 'object');
}
