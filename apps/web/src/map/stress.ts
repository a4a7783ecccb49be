import type { BeforeAndAfter, PlanReport } from '@modeshare/contracts';
import { percent } from '../parts/numbers.js';
import { baseWords } from '../plan/scheme-words.js';
import { STRESS_LEVELS } from '../plan/stress.js';
import { BLUES, linesWhere, NEW_LANE, newLanes, ORANGES } from './layers.js';
import { boundsAround, isInside, pointsOf, type LonLat } from './places.js';
import type { Shade, Theme } from './scene.js';

/** Blue is low and orange high. Within each the worse is darker, and every level is wider than the last. */
const LEVEL_LOOKS = [
  { colour: BLUES[0], width: 0.8 },
  { colour: BLUES[2], width: 1.3 },
  { colour: ORANGES[1], width: 1.9 },
  { colour: ORANGES[3], width: 2.6 },
];

/** Finer at the low end, where most cities' shares are. */
const SHARES = [
  { label: 'Under 5%', below: 0.05, colour: '#e3eef8' },
  { label: '5 to 10%', below: 0.1, colour: '#b0d0ea' },
  { label: '10 to 25%', below: 0.25, colour: '#6fa8d6' },
  { label: '25 to 50%', below: 0.5, colour: '#2f76b5' },
  { label: '50% or more', below: Infinity, colour: '#0d3f75' },
];

export function stressTheme(plan: PlanReport, levels: BeforeAndAfter<number[]>): Theme {
  return {
    name: 'Stress',
    views: ['before', 'after'],
    layer(view) {
      const side = view === 'before' ? view : 'after';
      return {
        legend: `Level of traffic stress, ${baseWords(plan).when[side]}`,
        hidesPins: true,
        strokes: LEVEL_LOOKS.map((look, k) => ({
          ...look,
          label: STRESS_LEVELS[k],
          lines: linesWhere(plan.streets, (street) => levels[side][street] === k + 1),
        })),
      };
    },
  };
}

/** Zones by the share of their trips that could be cycled at low stress; or, from one zone, those that its trips go to. */
export function reachTheme(plan: PlanReport, ofPairs: BeforeAndAfter<number[]>): Theme {
  const { streets, zones, whoGains } = plan;
  // The rows of gains are those of the origins, in the zones' order. Names need not be unique.
  const starts = [...new Set(streets.pairs.map(([from]) => from))].sort((a, b) => a - b);
  const gainsOf = new Map(starts.map((zone, k) => [zone, whoGains.zones[k]]));
  const origins = starts.toSorted((a, b) => zones[a].name.localeCompare(zones[b].name, 'en', { numeric: true }));
  const shareOf = (zone: number, side: 'before' | 'after'): number =>
    gainsOf.get(zone)?.[side === 'before' ? 'lowStressBefore' : 'lowStressAfter'] ?? NaN;
  const shadesOf = (shares: [zone: number, share: number][]): Shade[] =>
    SHARES.map(({ label, colour, below }, k) => ({
      label,
      colour,
      zones: shares
        .filter(([, share]) => share < below && share >= (SHARES[k - 1]?.below ?? 0))
        .map(([zone]) => zones[zone].rings),
    }));
  return {
    name: 'Low-stress reach',
    views: ['before', 'after'],
    list: { label: 'Trips from', options: ['Every zone', ...origins.map((zone) => zones[zone].name)] },
    layer(view, option) {
      const side = view === 'before' ? view : 'after';
      const { when } = baseWords(plan);
      const mainRoads = linesWhere(streets, (s) => ['primary', 'trunk', 'motorway'].includes(streets.roadClass[s]));
      const common = {
        strokes: [
          { colour: '#9b9a96', width: 0.7, lines: mainRoads },
          { label: 'New lane', colour: NEW_LANE, width: 1.9, lines: side === 'after' ? newLanes(streets) : [] },
        ],
        // Zones may reach far beyond the streets.
        bounds: boundsAround(streets.line.flatMap(pointsOf), 0),
        hidesPins: true,
        optionAt: (place: LonLat): number => 1 + origins.findIndex((zone) => isInside(place, zones[zone].rings)),
      };
      if (option === 0) {
        const legend = `Share of each zone’s trips that could be cycled at low stress, ${when[side]}`;
        return { ...common, legend, shades: shadesOf(origins.map((zone) => [zone, shareOf(zone, side)])) };
      }
      const origin = origins[option - 1];
      const { name, rings } = zones[origin];
      const [before, after] = [shareOf(origin, 'before'), shareOf(origin, 'after')].map(percent);
      return {
        ...common,
        legend: `Share of the trips from ${name} to each zone that could be cycled at low stress, ${when[side]}`,
        note: `Of all its trips, ${before} ${when.before} and ${after} ${when.after}. It sends none to unshaded zones.`,
        shades: shadesOf(streets.pairs.flatMap(([from, to], p) => (from === origin ? [[to, ofPairs[side][p]]] : []))),
        strokes: [...common.strokes, { label: name, colour: '#1c2530', width: 2.4, lines: rings }],
      };
    },
  };
}
