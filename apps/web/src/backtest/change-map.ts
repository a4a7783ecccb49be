import type { BacktestReport } from '@modeshare/contracts';
import { layeredMap, type MapPanel } from '../map/layered.js';
import { legendOf } from '../map/legend.js';
import { boundsAround, pointsOf } from '../map/places.js';
import { circlesOf, pathOf, zonesOf } from '../map/plain-map.js';
import type { Layer, Stroke } from '../map/scene.js';
import { stillMap, type Size } from '../map/still.js';
import { roundNumberBelow, signed, significant } from '../parts/numbers.js';

type Place = BacktestReport['places'][number];
type Named = Required<Pick<Layer, 'legend' | 'shades' | 'strokes' | 'dots'>> & { name: string };

/** From a large fall to a large rise. */
const SHADES = ['#d9822b', '#f5cf9f', '#eeeeea', '#b0d0ea', '#5b9bd0'];
const INK = '#1c2530';
/** A layer's outer shades start at a round number below the size that this share of its places exceed. */
const OUTER_SHARE = 0.15;

/** The observed change, the forecast and the placebo, each with its lanes. */
export function changeMap({ figures, places, lines, attribution }: BacktestReport): MapPanel {
  const { from, to, placebo } = figures;
  const built: Stroke = { label: `Lanes of ${from} to ${to - 1}`, colour: INK, width: 1.5, lines: lines.forecast };
  const later: Stroke = { label: `Lanes after ${to}`, colour: '#8e2c88', width: 1.5, lines: lines.placebo };
  const layer = (name: string, legend: string, lanes: Stroke, valueOf: (place: Place) => number): Named => ({
    name,
    legend,
    strokes: [lanes],
    ...shaded(places, valueOf),
  });
  const layers = [
    layer(
      'Observed',
      'Observed change in cyclists, beyond proportional growth',
      built,
      (one) => one.change - one.proportional,
    ),
    layer('Forecast', 'Forecast change in cyclists', built, (one) => one.forecast),
    ...(placebo ? [layer('Placebo', 'The placebo’s change in cyclists', later, (one) => one.placebo)] : []),
  ];
  const bounds = boundsAround(
    places.flatMap(({ place, rings }) => [place, ...rings.flatMap(pointsOf)]),
    0.03,
  );
  const picture = ({ legend, shades, strokes, dots }: Named, size: Size): SVGElement =>
    stillMap(legend, bounds, size, (project) => [
      ...shades.flatMap((shade) => zonesOf(shade, project)),
      ...strokes.map((stroke) => pathOf(stroke, project, size)),
      ...dots.flatMap((some) => circlesOf(some, project)),
    ]);
  return layeredMap(layers, picture, (shown) => legendOf(shown, []), attribution);
}

/** Areas are shaded, and points are dots. */
function shaded(places: Place[], valueOf: (place: Place) => number): Pick<Named, 'shades' | 'dots'> {
  const sizes = places.map((place) => Math.abs(valueOf(place))).sort((a, b) => b - a);
  const outer = roundNumberBelow(Math.max(1, sizes[Math.floor(OUTER_SHARE * sizes.length)]));
  const breaks = [-outer, -outer / 5, outer / 5, outer];
  const written = breaks.map((value) => signed(significant(value, 2)));
  const labels = [
    `Under ${written[0]}`,
    ...written.slice(1).map((end, k) => `${written[k]} to ${end}`),
    `Over ${written[3]}`,
  ];
  const classes = SHADES.map((colour, k) => ({
    colour,
    label: labels[k],
    own: places.filter((place) => breaks.filter((least) => valueOf(place) >= least).length === k),
  })).filter(({ own }) => own.length > 0);
  return places.every(({ rings }) => rings.length > 0)
    ? { shades: classes.map(({ own, ...look }) => ({ ...look, zones: own.map(({ rings }) => rings) })), dots: [] }
    : {
        shades: [],
        dots: classes.map(({ own, ...look }) => ({ ...look, outline: INK, places: own.map(({ place }) => place) })),
      };
}
