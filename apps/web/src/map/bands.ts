// Cyclists, as bands whose width is in proportion to their number.
import type { DesireLineRoutes, MapStreets, PlanReport } from '@modeshare/contracts';
import { estimate, fixed, minutes, roundNumberBelow, significant } from '../parts/numbers.js';
import { baseWords } from '../plan/scheme-words.js';
import { beneath, BLUES, ORANGES } from './layers.js';
import { boundsAround, pointsOf } from './places.js';
import type { Sample, Stroke, Theme } from './scene.js';

const WIDEST_PX = 12;
/** Widths are rounded to this, so that a city's streets make a few dozen strokes. */
const WIDTH_STEP_PX = 0.25;
const [MORE, FEWER] = [BLUES[2], ORANGES[1]];

/** `amounts` are by street, and `most` is drawn widest. */
function bands({ line }: MapStreets, amounts: Iterable<[number, number]>, most: number, colour: string): Stroke[] {
  const strokes = Array.from({ length: WIDEST_PX / WIDTH_STEP_PX + 1 }, (_, steps): Stroke => {
    return { colour, width: steps * WIDTH_STEP_PX, isBand: true, lines: [] };
  });
  for (const [street, amount] of amounts)
    if (amount > 0) strokes[Math.round((amount / most) * (strokes.length - 1))].lines.push(line[street]);
  return strokes.filter(({ width, lines }) => width > 0 && lines.length > 0);
}

function sample(amount: number, most: number, colour: string, label: string): Sample {
  return { label, colour, width: (WIDEST_PX * amount) / most, isBand: true };
}

/** Round amounts for the legend. */
function scale(most: number, label: (amount: number) => string): Sample[] {
  return [1, 2.5, 10]
    .map((part) => roundNumberBelow(most / part))
    .map((amount) => sample(amount, most, MORE, label(amount)));
}

const write = (amount: number): string => significant(amount, 1);
const largest = (values: number[]): number => values.reduce((most, value) => Math.max(most, Math.abs(value)), 1);

export function flowTheme(plan: PlanReport): Theme {
  const { streets } = plan;
  const flows = { before: streets.cyclistsBefore, after: streets.cyclistsAfter };
  return {
    name: 'Cyclists',
    views: ['before', 'after', 'change'],
    layer(view) {
      if (view !== 'change') {
        // One scale, so that the two can be compared.
        const most = Math.max(largest(flows.before), largest(flows.after));
        return {
          legend: `Cyclists on each street, both ways, ${baseWords(plan).when[view]}`,
          strokes: bands(streets, flows[view].entries(), most, MORE),
          samples: scale(most, write),
          hidesPins: true,
        };
      }
      const rise = flows.after.map((after, street) => after - flows.before[street]);
      const most = largest(rise);
      const fewer = bands(streets, rise.map((cyclists) => -cyclists).entries(), most, FEWER);
      const some = roundNumberBelow(most / 5);
      return {
        legend: 'Change in cyclists on each street, both ways',
        strokes: [beneath(streets), ...fewer, ...bands(streets, rise.entries(), most, MORE)],
        samples: [
          ...scale(most, (amount) => `${write(amount)} more`),
          sample(some, most, FEWER, `${write(some)} fewer`),
        ],
        hidesPins: true,
      };
    },
  };
}

/** The ways that cyclists ride, for one desire line at a time. */
export function desireLinesTheme(plan: PlanReport, desireLines: DesireLineRoutes[]): Theme {
  const { streets, zones } = plan;
  const { when } = baseWords(plan);
  const names = desireLines.map(({ pair }) => streets.pairs[pair].map((zone) => zones[zone].name).join(' to '));
  const sharesOf = (listed: number[]): [street: number, share: number][] =>
    Array.from({ length: listed.length / 2 }, (_, k) => [listed[2 * k], listed[2 * k + 1]]);
  return {
    name: 'Desire lines',
    views: ['before', 'after'],
    list: { label: 'Desire line', options: names },
    layer(view, option) {
      const { cyclists, km, minutes: time, streets: ridden, pair } = desireLines[option];
      const side = view === 'before' ? view : 'after';
      const rides = (one: typeof side): string =>
        `${estimate(cyclists[one])} cyclists ${when[one]}, riding ${fixed(km[one], 2)}\u00a0km in ${minutes(time[one])}`;
      const both = sharesOf([...ridden.before, ...ridden.after]);
      const most = Math.max(...both.map(([, share]) => share), 0.1);
      const places = both.flatMap(([s]) => pointsOf(streets.line[s]));
      const ends = streets.pairs[pair].flatMap((zone) => zones[zone].rings);
      return {
        legend: `Ways ridden from ${names[option]}, ${when[side]}`,
        note: `${rides('before')} on average; ${rides('after')}.`,
        strokes: [
          { label: 'Its zones', colour: '#566170', width: 1, dashed: true, lines: ends },
          ...(side === 'after' ? [beneath(streets)] : []),
          ...bands(streets, sharesOf(ridden[side]), most, MORE),
        ],
        samples: scale(most, (share) => `${write(100 * share)}% of its cyclists`),
        hidesPins: true,
        bounds: places.length > 0 ? boundsAround(places) : undefined,
      };
    },
  };
}
