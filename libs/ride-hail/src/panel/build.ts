import { groupBy, membersOf } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import type { PanelLayout } from '../market/market-definition.js';
import { instrumentsOf } from './instruments.js';
import { WeightedMeans } from './weighted-means.js';
import {
  dayOf,
  forEachRecord,
  LEAD,
  PERIODS,
  codedRecords,
  WINDOW_PERIODS,
  WINDOWS,
  type Panel,
  type WeightedRecords,
  type CodedRecords,
} from './panel.js';
import { fillGaps, pricesOf } from './prices.js';

/** A week's trips and quotes, by route, quarter hour and service. */
export function buildPanel(
  week: number,
  given: { trips: WeightedRecords[]; quotes: WeightedRecords[] },
  layout: PanelLayout,
): Panel {
  const [trips, quotes] = [given.trips, given.quotes].map((pieces) =>
    pieces.map((piece) => codedRecords(piece, layout)),
  );
  const spots = layout.zoneIds.length * PERIODS;
  const prices = pricesOf(trips, quotes, layout, spots);
  const instruments = instrumentsOf(trips, prices.surge, layout);
  const isQuoted = layout.services.map((name) =>
    given.quotes.some(({ records }) => records.services.some((one) => one.name === name)),
  );
  for (const values of [prices.surge, prices.wait]) fillGaps(values, isQuoted);
  return {
    week,
    ...pickUpsOf(trips, layout, spots),
    ...prices,
    isQuoted,
    ...instruments,
    km: routeMeans([...trips, ...quotes], 'km', layout),
    minutes: routeMeans([...trips, ...quotes], 'minutes', layout),
    flows: flowsOf(trips, layout),
    cells: cellsOf(trips, layout, spots),
  };
}

function pickUpsOf(
  trips: CodedRecords[],
  { companies, companyOf }: PanelLayout,
  spots: number,
): Pick<Panel, 'pickUps' | 'isRunning'> {
  const [pickUps, isRunning] = [new Float32Array(spots * companies.length), new Uint8Array(7 * companies.length)];
  forEachRecord(trips, ({ service, weight }, row, spot) => {
    const company = companyOf[service[row]];
    pickUps[spot * companies.length + company] += weight;
    if (spot % PERIODS >= LEAD) isRunning[dayOf(spot % PERIODS) * companies.length + company] = 1;
  });
  return { pickUps, isRunning };
}

function flowsOf(trips: CodedRecords[], { zoneIds: { length } }: PanelLayout): Float32Array {
  const flows = new Float32Array(length * length);
  forEachRecord(trips, ({ origin, destination, weight }, row, spot) => {
    if (destination[row] >= 0 && spot % PERIODS >= LEAD) flows[origin[row] * length + destination[row]] += weight;
  });
  return flows;
}

/** A window with no trip or quote on a route takes the week's mean. */
function routeMeans(
  pieces: CodedRecords[],
  measure: 'km' | 'minutes',
  { zoneIds, districts, districtOf }: PanelLayout,
): Float32Array {
  const routes = zoneIds.length * districts;
  const [ofWindows, ofWeek] = [new WeightedMeans(routes * WINDOWS), new WeightedMeans(routes)];
  forEachRecord(
    pieces.filter((piece) => piece[measure]),
    (piece, row, spot) => {
      const value = piece[measure]?.[row] ?? 0;
      if (piece.destination[row] < 0 || !(value > 0)) return;
      const route = piece.origin[row] * districts + districtOf[piece.destination[row]];
      ofWindows.add(route * WINDOWS + Math.floor((spot % PERIODS) / WINDOW_PERIODS), value, piece.weight);
      ofWeek.add(route, value, piece.weight);
    },
  );
  return ofWindows.toArray((at) => ofWeek.at(Math.floor(at / WINDOWS)));
}

function cellsOf(
  trips: CodedRecords[],
  { services, districts, districtOf }: PanelLayout,
  spots: number,
): Panel['cells'] {
  const most = sum(trips.map(({ minute }) => minute.length));
  const [spotOf, keys, weights] = [new Int32Array(most), new Int32Array(most), new Float32Array(most)];
  let rows = 0;
  forEachRecord(trips, ({ destination, service, weight }, row, spot) => {
    if (destination[row] < 0 || spot % PERIODS < LEAD) return;
    spotOf[rows] = spot;
    keys[rows] = districtOf[destination[row]] * services.length + service[row];
    weights[rows++] = weight;
  });

  const bySpot = groupBy(spotOf.subarray(0, rows), spots);
  const [first, district, service, counts] = [
    new Int32Array(spots + 1),
    new Int16Array(rows),
    new Uint8Array(rows),
    new Float32Array(rows),
  ];
  const totals = new Float64Array(districts * services.length);
  let cells = 0;
  for (let spot = 0; spot < spots; first[++spot] = cells) {
    if (bySpot.first[spot] === bySpot.first[spot + 1]) continue;
    for (const row of membersOf(bySpot, spot)) totals[keys[row]] += weights[row];
    for (let key = 0; key < totals.length; key++) {
      if (totals[key] === 0) continue;
      district[cells] = Math.floor(key / services.length);
      service[cells] = key % services.length;
      counts[cells++] = totals[key];
      totals[key] = 0;
    }
  }
  return { first, district: district.slice(0, cells), service: service.slice(0, cells), trips: counts.slice(0, cells) };
}
