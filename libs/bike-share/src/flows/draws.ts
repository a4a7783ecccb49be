import { seededStream, sum } from '@modeshare/numerics';
import type { Fit } from '../fit.js';
import { IN_STOCK } from '../history/totals.js';
import type { Flows } from './flows.js';

/** Of each window. */
export const DRAWS = 1024;

/**
 * Moments of the history, drawn in proportion to their riders and in no order, each at `window * DRAWS + draw`. Neighbours run out
 * together, which is when most trips are lost, and these keep that.
 */
export function drawsOf(flows: Flows): Pick<Fit, 'draws' | 'uplift'> {
  const { periods, stock } = flows.usage;
  const drawn = periodsDrawn(flows);
  const draws = flows.counts.map(
    (_, s) => new Uint8Array(drawn.map((p) => Number(stock[s * periods.length + p] === IN_STOCK))),
  );
  const { regression } = flows;
  if (!regression.result) return { draws };
  const x = flows.overlaps.map((others) => {
    const out = new Float32Array(drawn.length);
    for (const { other, share } of others) for (let k = 0; k < out.length; k++) out[k] += share * (1 - draws[other][k]);
    return out;
  });
  const z = x.map((out, s) => out.map((share, k) => share - regression.usualAt(s, drawn[k])));
  return { draws, uplift: { ...regression.result, x, z } };
}

function periodsDrawn({ usage: { periods, windows, windowOf }, takeRates: { ofPeriod } }: Flows): number[] {
  const random = seededStream(0, 0);
  return Array.from({ length: windows }, (_, w) => {
    const own = [...periods.keys()].filter((p) => windowOf[p] === w);
    const step = sum(own.map((p) => ofPeriod[p])) / DRAWS;
    const chosen = new Array<number>(DRAWS).fill(0);
    let [k, reached] = [0, 0];
    for (const p of own) {
      for (reached += ofPeriod[p]; (k + 0.5) * step < reached && k < DRAWS; k++) {
        const place = Math.floor(random() * (k + 1));
        [chosen[k], chosen[place]] = [chosen[place], p];
      }
    }
    return chosen;
  }).flat();
}
