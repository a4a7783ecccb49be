import { builtEdits, editedStreets, lengthOf } from '@modeshare/city';
import type { CorridorRow } from '@modeshare/figures';
import { sum } from '@modeshare/numerics';
import { corridorsOf } from './corridors.js';
import type { Comparison } from './comparison.js';
import { narrowStreets } from './figures.js';
import { rise } from './street-flows.js';

/** The most used first; and by street, the number of its corridor or 0. */
export function corridorRows({ model, scheme, before, after }: Comparison): {
  corridors: CorridorRow[];
  corridorOf: Int32Array;
} {
  const { streets } = model;
  const narrow = new Set(narrowStreets(model, scheme));
  const corridorOf = new Int32Array(streets.length);
  const corridors = corridorsOf(model, builtEdits(scheme))
    .map((corridor) => {
      const treated = editedStreets(corridor.scheme);
      const lengthM = lengthOf(streets, treated);
      const mean = (values: Float64Array): number => sum(treated.map((s) => values[s] * streets[s].lengthM)) / lengthM;
      const total = (values: Float64Array): number => sum(treated.map((s) => values[s]));
      const effects = {
        name: corridor.name,
        lengthKm: lengthM / 1000,
        narrowKm:
          lengthOf(
            streets,
            treated.filter((s) => narrow.has(s)),
          ) / 1000,
        cyclistsBefore: mean(before.flows.cyclists) || 0,
        cyclistsAfter: mean(after.flows.cyclists) || 0,
        delay: rise(total(before.flows.minutes), total(after.flows.minutes)),
      };
      return { corridor, effects };
    })
    .sort((a, b) => b.effects.cyclistsAfter - a.effects.cyclistsAfter)
    .map(({ corridor, effects }, i) => {
      for (const s of [...editedStreets(corridor.scheme), ...corridor.gaps]) corridorOf[s] = i + 1;
      return { number: i + 1, ...effects };
    });
  return { corridors, corridorOf };
}
