import { InputError } from '@modeshare/diagnostics';
import type { Density } from '../space/density.js';
import type { Point } from './gmm.js';
import type { Inversion } from './inversion.js';

/** In Paris, 10% more availability brings 2.645% more would-be trips (Kabra et al. 2020, §B.6), give or take a tenth. */
export const PARIS_AVAILABILITY = { estimate: 0.2645, stdError: 0.026 };

export const RAISE = 1.2;
const MAX_RAISES = 38;
/** Above this, a station has nearly every would-be trip at its door, and the parameters have no room to move. */
export const ROOMY_DELTA = 4;

/** Paris's slopes. Of what availability leaves of the market, half is spread evenly, and half is residents' and places'. */
export function parisParameters(
  { terms, density: { origins } }: Pick<Inversion, 'terms' | 'density'>,
  availability: number,
): Float64Array {
  const others = origins.filter(({ from }) => from !== 'area' && from !== 'availability').length;
  const rest = availabilityIn({ origins }) < 0 ? 1 : 1 - availability;
  const shares = origins.map(({ from }) =>
    from === 'availability' ? availability : others === 0 ? rest : from === 'area' ? rest / 2 : rest / 2 / others,
  );
  return Float64Array.of(...terms.map(({ paris }) => paris.estimate), ...shares);
}

/** Its position among the origins, or −1. */
export function availabilityIn({ origins }: Pick<Density, 'origins'>): number {
  return origins.findIndex(({ from }) => from === 'availability');
}

export function startOf(inversion: Inversion, parameters: Float64Array): Point | undefined {
  const delta = inversion.solve(parameters, new Float64Array(inversion.observations.length).fill(-3), 1e-4);
  return delta && { parameters, delta };
}

/** Raises the market, by a fifth at a time, until the catchment of every station holds its use. */
export function feasibleStart(asked: Inversion, availability: number): { inversion: Inversion; start: Point } {
  for (let raises = 0; raises <= MAX_RAISES; raises++) {
    const inversion = raises === 0 ? asked : asked.with({ market: asked.market * RAISE ** raises });
    const start = startOf(inversion, parisParameters(inversion, availability));
    if (start?.delta.every((delta) => delta < ROOMY_DELTA)) return { inversion, start };
  }
  throw new InputError("Some station has more trips than any market could give it. Check the stations' coordinates.");
}
