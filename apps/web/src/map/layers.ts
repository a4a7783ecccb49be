import type { MapStreets, PlanReport } from '@modeshare/contracts';
import { fixed } from '../parts/numbers.js';
import type { Layer, Stroke } from './scene.js';

export const GROUND = '#f7f6f2';
export const INK = '#1c2530';

// Blue against orange holds for every common colour blindness, and along each ramp the lines darken and widen too.
export const NEW_LANE = '#d9500b';
export const PAINTED_LANE = '#f0b400';
export const BLUES = ['#8fc1e3', '#4a98cf', '#1c66ab', '#0a3069'];
export const ORANGES = ['#f5b56b', '#ea8231', '#c44a0a', '#7a2505'];
const RAMP_WIDTHS = [1.4, 2.2, 3.2, 4.4];
const DELAY_STEPS_PERCENT = [1, 5, 10, 25];
const TRAFFIC_STEPS = [10, 50, 100, 250];

const ROADS = [
  { classes: ['path', 'service'], colour: '#dfded8', width: 0.5 },
  { classes: ['residential', 'unclassified'], colour: '#cfcec8', width: 0.7 },
  { classes: ['tertiary'], colour: '#b9b8b2', width: 1.1 },
  { classes: ['secondary'], colour: '#aaa9a4', width: 1.5 },
  { classes: ['primary', 'trunk', 'motorway'], colour: '#9b9a96', width: 2 },
];

export function linesWhere({ line }: MapStreets, test: (street: number) => boolean): number[][] {
  return line.filter((_, street) => test(street));
}

export function newLanes(streets: MapStreets): number[][] {
  return linesWhere(streets, (street) => streets.lane[street] === 'new');
}

export function baseMap({ streets, zones }: PlanReport): Stroke[] {
  return [
    { label: 'Zone boundary', colour: '#d8d0e6', width: 0.6, dashed: true, lines: zones.flatMap(({ rings }) => rings) },
    ...ROADS.map(({ classes, ...look }) => ({
      ...look,
      lines: linesWhere(streets, (street) => classes.includes(streets.roadClass[street])),
    })),
  ];
}

/** A glow beneath the route or corridor that the reader chose. */
export function highlight(lines: number[][]): Stroke {
  return { colour: '#ffe14d', width: 13, lines };
}

/** Shows where the new lanes are, under a layer of their effects. */
export function beneath(streets: MapStreets): Stroke {
  return { label: 'New lane', colour: '#d5d0c2', width: 8, lines: newLanes(streets) };
}

/** Another plan against the report's. */
export function otherPlanLayer(streets: MapStreets, name: string, lanes: number[]): Layer {
  const isIn = new Set(lanes);
  const where = (inOwn: boolean, inOther: boolean): number[][] =>
    linesWhere(streets, (street) => (streets.lane[street] === 'new') === inOwn && isIn.has(street) === inOther);
  return {
    legend: name,
    strokes: [
      { label: 'Only in the report’s plan', colour: '#566170', width: 2.4, dashed: true, lines: where(true, false) },
      { label: 'In both', colour: NEW_LANE, width: 3.6, lines: where(true, true) },
      { label: 'Only in this one', colour: BLUES[2], width: 3.6, lines: where(false, true) },
    ],
  };
}

export function trafficLayer(streets: MapStreets): Layer {
  const rise = streets.vehiclesAfter.map((after, street) => after - streets.vehiclesBefore[street]);
  const fall = rise.map((vehicles) => -vehicles);
  const label = (way: string) => (low: string, high?: string) => `${way} by ${low} ${high ? `to ${high}` : 'or more'}`;
  return {
    legend: 'Change in vehicles in the peak hour',
    strokes: [
      ...ramp(streets, fall, TRAFFIC_STEPS, BLUES, label('Down')),
      ...ramp(streets, rise, TRAFFIC_STEPS, ORANGES, label('Up')),
    ],
  };
}

export function delayLayer(streets: MapStreets): Layer {
  const change = streets.delay.map((delay) => 100 * delay);
  const [least] = DELAY_STEPS_PERCENT;
  const quicker = linesWhere(streets, (street) => change[street] <= -least);
  return {
    legend: 'Change in the time to drive each street',
    strokes: [
      beneath(streets),
      { label: `Quicker by ${least}% or more`, colour: BLUES[1], width: RAMP_WIDTHS[0], lines: quicker },
      ...ramp(streets, change, DELAY_STEPS_PERCENT, ORANGES, (low, high) =>
        high ? `Slower by ${low} to ${high}%` : `Slower by ${low}% or more`,
      ),
    ],
  };
}

function ramp(
  streets: MapStreets,
  values: number[],
  steps: number[],
  colours: string[],
  label: (low: string, high?: string) => string,
): Stroke[] {
  return steps.map((low, k) => {
    const high = steps.at(k + 1) ?? Infinity;
    return {
      label: label(fixed(low), high < Infinity ? fixed(high) : undefined),
      colour: colours[k],
      width: RAMP_WIDTHS[k],
      lines: linesWhere(streets, (street) => values[street] >= low && values[street] < high),
    };
  });
}
