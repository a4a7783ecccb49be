import { count, InputError, noEffect, note, percent, warning, type Notice } from '@modeshare/diagnostics';
import { boxOf, degreesApart, distanceM, headOf, streetOf, tailOf, type LonLat } from '@modeshare/network';
import { mean } from '@modeshare/numerics';
import { Terrain, type Elevations } from './elevations.js';
import type { Street, StreetMap } from './street-map.js';
import { bearingFrom } from './strokes.js';
import { spansOf } from './structures.js';

/** A step spans this many cells, since closer heights would add up the errors of the survey. */
const CELLS_A_STEP = 2;
/** Over less, a fine grid shows kerbs, walls and a line's own error of place. */
const LEAST_STEP_M = 20;
/** A rise is spread over at least this, where there is no more road to measure it along. */
const LEAST_RUN_M = 10;
/** In per cent: about that of the steepest streets there are. More is a cliff or a roof beside the street. */
const STEEPEST = 35;
/** The sharpest turn, in degrees, that a short street's gradient is measured round. */
const STRAIGHT_ON = 30;
/** Where more of the streets' length than this has no heights, the notice is a warning. */
const FEW_UNKNOWN = 0.02;

interface Layout {
  streets: Street[];
  /** By node: the arcs that leave it, but for ferries. */
  leaving: number[][];
  /** By arc: the way that it sets out. */
  bearings: Float64Array;
}

/** The mean of a street's gradients, up or down, in per cent. NaN if they are not known. */
export function meanGradient({ gradients }: Street): number {
  return gradients ? mean(gradients.map(Math.abs)) : NaN;
}

/** Sets the gradients of each street that has heights along half its length or more. */
export function withGradients(map: StreetMap, elevations?: Elevations): { map: StreetMap; notices: Notice[] } {
  if (!elevations) return { map, notices: [] };
  const terrain = new Terrain(elevations);
  const leaving = map.junctions.map((): number[] => []);
  for (let arc = 0; arc < 2 * map.streets.length; arc++) {
    if (!map.streets[streetOf(arc)].ferry) leaving[tailOf(map.streets, arc)].push(arc);
  }
  const spans = spansOf(map, leaving, terrain);
  const bearings = new Float64Array(2 * map.streets.length).map((_, arc) => bearingFrom(map.streets, arc));
  const layout = { streets: map.streets, leaving, bearings };
  const stepsOf = (s: number): number[] => {
    const span = spans.get(s);
    if (!span) return groundSteps(layout, s, terrain);
    return [(span.riseM / (map.streets[s].lengthM || 1)) * Math.min(1, span.wholeM / LEAST_RUN_M)];
  };

  let [allM, gapsM, withoutM] = [0, 0, 0];
  const streets = map.streets.map((street, s): Street => {
    if (street.ferry) return { ...street, gradients: [0] };
    const steps = stepsOf(s).map((slope) => Math.max(-STEEPEST, Math.min(100 * slope, STEEPEST)));
    const known = steps.filter((gradient) => !isNaN(gradient));
    allM += street.lengthM;
    if (known.length < steps.length / 2) {
      withoutM += street.lengthM;
      return street;
    }
    gapsM += street.lengthM * (1 - known.length / steps.length);
    return { ...street, gradients: steps.map((gradient) => (isNaN(gradient) ? mean(known) : gradient)) };
  });

  if (withoutM < allM) return { map: { ...map, streets }, notices: unknownHeights(allM, gapsM, withoutM) };
  if (elevations.grids.length === 0) return { map, notices: [noEffect('elevations', 'no street is near its heights')] };
  const [ofGrids, ofStreets] = [
    elevations.grids.flatMap(({ lattice }) => lattice.flat()),
    map.junctions.map(({ place }) => place),
  ].map(extentOf);
  throw new InputError(
    `--elevations has no heights for any street. It covers ${ofGrids}, and the streets lie within ${ofStreets}.\n` +
      'Give the tiles that cover the city, or correct their coordinate system, as in dem.tif:EPSG:27700.',
  );
}

function extentOf(places: LonLat[]): string {
  const [west, south, east, north] = boxOf(places).map((degrees) => degrees.toFixed(2));
  return `longitude ${west} to ${east} and latitude ${south} to ${north}`;
}

function unknownHeights(allM: number, gapsM: number, withoutM: number): Notice[] {
  const told = (metres: number): string => `${count(metres / 1000)} km of streets (${percent(metres / allM)})`;
  const sentences = [
    withoutM > 0 && `${told(withoutM)} lie outside --elevations or in its gaps, and have no gradient.`,
    gapsM > 0 && `${told(gapsM)} have no heights, and take the gradient of the rest of their street.`,
  ];
  const level = withoutM + gapsM > FEW_UNKNOWN * allM ? warning : note;
  return withoutM + gapsM > 0 ? [level('heights-unknown', sentences.filter(Boolean).join(' '))] : [];
}

/** The rise over the run of each step of a street that follows the ground. NaN where a height is not known. */
function groundSteps(layout: Layout, s: number, terrain: Terrain): number[] {
  const { line, lengthM } = layout.streets[s];
  let spacingM = NaN;
  for (const share of [0.5, 0, 1]) spacingM ||= terrain.spacingAt(placeAlong(line, share * lengthM));
  const stepM = Math.max(LEAST_STEP_M, CELLS_A_STEP * spacingM || 0);
  const slope = (from: LonLat, to: LonLat, runM: number): number => {
    const [start, end] = terrain.heightsAt([from, to]);
    return (end - start) / Math.max(runM, LEAST_RUN_M);
  };
  if (lengthM < stepM) {
    // It takes the gradient of a whole step of its road, or else a road of many short streets would add up the noise.
    const [back, on] = [2 * s + 1, 2 * s].map((arc) => beyond(layout, arc, (stepM - lengthM) / 2));
    const whole = isNaN(spacingM) ? NaN : slope(back.place, on.place, back.metres + lengthM + on.metres);
    return [isNaN(whole) ? slope(line[0], line[line.length - 1], lengthM) : whole];
  }
  const steps = Math.round(lengthM / stepM);
  const places = Array.from({ length: steps + 1 }, (_, k) => placeAlong(line, (k * lengthM) / steps));
  return places.slice(1).map((place, k) => slope(places[k], place, lengthM / steps));
}

/** The place that is `wantedM` straight on from the end of an arc, or as far as the road keeps on over the ground. */
function beyond(
  { streets, leaving, bearings }: Layout,
  arc: number,
  wantedM: number,
): { place: LonLat; metres: number } {
  const lineOf = (one: number): LonLat[] =>
    one & 1 ? streets[streetOf(one)].line.toReversed() : streets[streetOf(one)].line;
  const passed = new Set([streetOf(arc)]);
  for (let metres = 0; ;) {
    const ahead = bearings[arc ^ 1] + 180;
    const [next] = leaving[headOf(streets, arc)]
      .filter((arm) => !passed.has(streetOf(arm)) && !streets[streetOf(arm)].structure)
      .map((arm) => ({ arm, turn: degreesApart(ahead, bearings[arm]) }))
      .sort((one, other) => one.turn - other.turn);
    if (!next || next.turn > STRAIGHT_ON) return { place: lineOf(arc ^ 1)[0], metres };
    arc = next.arm;
    passed.add(streetOf(arc));
    const { lengthM } = streets[streetOf(arc)];
    if (metres + lengthM >= wantedM) return { place: placeAlong(lineOf(arc), wantedM - metres), metres: wantedM };
    metres += lengthM;
  }
}

function placeAlong(line: LonLat[], metres: number): LonLat {
  for (let i = 1; i < line.length; i++) {
    const [from, to] = [line[i - 1], line[i]];
    const pieceM = distanceM(from, to);
    const share = metres / pieceM;
    if (share < 1) return [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
    metres -= pieceM;
  }
  return line[line.length - 1];
}
