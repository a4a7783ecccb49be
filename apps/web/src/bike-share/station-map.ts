import type { BikeShareReport, RebalancingMove, StationRow } from '@modeshare/contracts';
import { layeredMap, type MapPanel } from '../map/layered.js';
import { eastScale, METRES_PER_DEGREE, type Bounds, type LonLat } from '../map/places.js';
import { pin, stillMap, type Project, type Size } from '../map/still.js';
import { element, svgElement } from '../parts/element.js';
import { percent, roundNumberBelow, significant } from '../parts/numbers.js';

const LOST = { fill: '#d9500b', 'fill-opacity': 0.55, stroke: '#7a2505', 'stroke-width': 0.6 };
const MARGIN_M = 250;

/** One figure of each station, drawn as the area of a disc. */
interface Discs {
  name: string;
  legend: string;
  valueOf(station: StationRow): number;
  /** Layers of one scale can be compared. */
  largest: number;
  /** Drawn in place of the sites. */
  moves?: RebalancingMove[];
}

export function stationMap(report: BikeShareReport): MapPanel {
  const { sites, changes } = report.figures;
  const layers = layersOf(report);
  const largestRadius = Math.max(9, Math.min(20, 200 / Math.sqrt(report.stations.length)));
  const radiusOf = (value: number, { largest }: Discs): number => largestRadius * Math.sqrt(value / (largest || 1));

  const picture = (shown: Discs, size: Size): SVGElement =>
    stillMap(
      shown.legend,
      boundsAround([...report.stations, ...(changes?.rows ?? [])].map(({ place }) => place)),
      size,
      (project) => [
        ...report.stations
          .toSorted((a, b) => shown.valueOf(b) - shown.valueOf(a))
          .map((station) => {
            const { x: cx, y: cy } = project(station.place);
            const stocked = Number.isFinite(station.availability)
              ? `In stock ${percent(station.availability)} of the time.`
              : 'Never seen renting.';
            return svgElement(
              'g',
              { class: 'station' },
              svgElement(
                'title',
                {},
                `${station.name}\n${shown.legend}: ${significant(shown.valueOf(station), 2)}\n${stocked}`,
              ),
              svgElement('circle', { cx, cy, r: radiusOf(shown.valueOf(station), shown), ...LOST }),
              svgElement('circle', { cx, cy, r: 1.5, fill: '#1c2530' }),
            );
          }),
        ...(shown.moves ?? []).map((move, k) => arrow(move, k, project)).reverse(),
        ...((!shown.moves && sites?.rows) || [])
          .map(({ place, name }, k) => pin(project(place), String(k + 1), name))
          .reverse(),
        svgElement(
          'g',
          { class: 'own' },
          ...(changes?.rows ?? []).map(({ place, name, action }) =>
            pin(project(place), action === 'open' ? '+' : '−', name),
          ),
        ),
      ],
    );

  const legendOf = (shown: Discs): HTMLElement[] => {
    const top = roundNumberBelow(shown.largest || 1);
    const samples = [top / 10, top / 2, top].map((value) => {
      const r = radiusOf(value, shown);
      const disc = svgElement('circle', { cx: r + 1, cy: r + 1, r, ...LOST });
      return element(
        'li',
        svgElement('svg', { width: 2 * r + 2, height: 2 * r + 2, 'aria-hidden': 'true' }, disc),
        significant(value, 2),
      );
    });
    const pins = [
      shown.moves &&
        element('li', element('span.badge', '1'), 'A move, by its rank; the arrow points to where the bikes go'),
      !shown.moves && Boolean(sites?.rows.length) && element('li', element('span.badge', '1'), 'Suggested site'),
      changes && element('li', '+ and − are your own changes'),
    ];
    return [element('strong', shown.legend), element('ul', ...samples, ...pins)];
  };

  return layeredMap(
    layers,
    picture,
    legendOf,
    `Point at a station for its figures. ${report.attribution ?? ''}`.trim(),
  );
}

function arrow({ from, to, hour, bikes }: RebalancingMove, position: number, project: Project): SVGElement {
  const [start, end] = [from, to].map(({ place }) => project(place));
  const angle = Math.atan2(end.y - start.y, end.x - start.x);
  const barb = (turn: number): string =>
    `${end.x - 11 * Math.cos(angle + turn)} ${end.y - 11 * Math.sin(angle + turn)}`;
  const d = `M${start.x} ${start.y}L${end.x} ${end.y}M${barb(0.4)}L${end.x} ${end.y}L${barb(-0.4)}`;
  const middle = { x: (start.x + end.x) / 2, y: (start.y + end.y) / 2 };
  return svgElement(
    'g',
    { class: 'move' },
    svgElement('path', { d, fill: 'none', stroke: '#1c2530', 'stroke-width': 2, 'stroke-linejoin': 'round' }),
    pin(middle, String(position + 1), `Up to ${bikes} bikes from ${from.name} to ${to.name}, at ${hour}:00`),
  );
}

export function hoursOf({ fromHour, toHour }: { fromHour: number; toHour: number }): string {
  return `${fromHour}–${toHour} h`;
}

function layersOf({ stations, figures }: BikeShareReport): Discs[] {
  const most = (valueOf: Discs['valueOf']): number =>
    stations.reduce((largest, station) => Math.max(largest, valueOf(station)), 0);
  const layer = (name: string, legend: string, valueOf: Discs['valueOf']): Discs => ({
    name,
    legend,
    valueOf,
    largest: most(valueOf),
  });
  const made = layer('Trips made', 'Trips a day', ({ tripsADay }) => tripsADay);
  const full = figures.fullDocks?.returnsADay
    ? [layer('Full docks', 'Returns turned away a day', ({ returnsTurnedAwayADay }) => returnsTurnedAwayADay || 0)]
    : [];
  if (figures.history.availability === 1) return [made, ...full];
  const lost = layer('Trips lost', 'Trips lost a day', ({ lostADay }) => lostADay);
  const moves = figures.rebalancing?.moves ?? [];
  const largest = most(({ lostADayByWindow }) => Math.max(...lostADayByWindow));
  return [
    lost,
    ...figures.windows.map((window, w) => ({
      ...layer(hoursOf(window), `Trips lost a day, ${hoursOf(window)}`, ({ lostADayByWindow }) => lostADayByWindow[w]),
      largest,
    })),
    ...(moves.length > 0 ? [{ ...lost, name: 'Moves', moves }] : []),
    ...full,
    made,
  ];
}

/** A depot in another town is left off, or it would shrink the rest to a dot. */
function boundsAround(places: LonLat[]): Bounds {
  const [[west, east], [south, north]] = [0, 1].map((axis) => {
    const sorted = places.map((place) => place[axis]).sort((a, b) => a - b);
    const [low, high] = [0.1, 0.9].map((share) => sorted[Math.floor(share * (sorted.length - 1))]);
    const kept = sorted.filter((value) => value >= low - 3 * (high - low) && value <= high + 3 * (high - low));
    return [kept[0], kept[kept.length - 1]];
  });
  const margin = MARGIN_M / METRES_PER_DEGREE + 0.03 * (north - south);
  return [west - margin / eastScale(south), south - margin, east + margin / eastScale(south), north + margin];
}
