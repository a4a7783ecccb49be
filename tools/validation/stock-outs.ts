import { effectsOf, estimate, rebalancingMoves, settingsOf } from '@modeshare/bike-share';
import type { Interval } from '@modeshare/econometrics';
import { sum } from '@modeshare/numerics';
import { livedWorld, USUAL_WORLD, type BikeShareWorld } from '@modeshare/synthetic';

const MOVES = 5;
/** Later days for each that was studied. What moves win in any three weeks is itself uncertain by over a tenth. */
const LATER = 2;

const changes: Record<string, Partial<BikeShareWorld>> = {
  'nesting 0.5': {},
  'plain logit, in a market of 3%': { nesting: 1, marketShare: 0.03 },
  'nesting 0.25, uneven residents': { nesting: 0.25, unevenness: 0.6 },
  'crowded stations': { spacingM: 170, nesting: 0.7 },
  'sparse stations': { spacingM: 520 },
  'vans, and no restocking': { vans: 2, restocks: false },
  'two broken bikes at each station': { brokenBikes: 2 },
  'snapshots 15 minutes apart': { snapshotMinutes: 15 },
  'no logit: half go on to the next station': { goOn: 0.5 },
};

/** Systems whose bikes really move. In all of them, days and hours differ in demand, and the centre's peak is not the outskirts'. */
export const STOCK_OUT_WORLDS: Record<string, BikeShareWorld> = Object.fromEntries(
  Object.entries(changes).map(([name, change]) => [name, { ...USUAL_WORLD, ...change }]),
);

export interface Trial {
  lost: Interval;
  nesting: number;
  /** Returns turned away a day, and their walk back. */
  docks?: { returnsADay: number; meanFurtherM: number };
  /** The trips a day that the best moves are said to win, and those that they win when they are made on later days. */
  moves: { said: number; won: number };
  truth: ReturnType<typeof livedWorld>['truth'];
  warnings: string[];
}

/** Studies a world from its counts alone, and lives on with and without the moves that the study suggests. */
export function trial(world: BikeShareWorld, seed: number, assume: Record<string, number> = {}): Trial {
  const { history, truth } = livedWorld(world, seed);
  const estimation = estimate({ history }, settingsOf({}, assume));
  const { fit } = estimation;
  const effects = effectsOf(fit);
  const { hours, fullDocks } = estimation.operations();
  const moves = rebalancingMoves(fit, hours, effects.values.net, MOVES);
  const positionOf = ({ id }: { id: string }): number => history.stations.findIndex((station) => station.id === id);
  const made = moves.map(({ from, to, hour, bikes }) => ({ from: positionOf(from), to: positionOf(to), hour, bikes }));
  // A longer life of the same seed begins with the days that were studied.
  const laterTrips = (some: typeof made): number =>
    livedWorld({ ...world, days: (1 + LATER) * world.days }, seed, some).trips.startMinute.filter(
      (start) => start >= history.minute[0] + 1440 * world.days,
    ).length /
    (LATER * world.days);
  return {
    lost: effects.figures.lostADay,
    nesting: fit.nesting,
    docks: fullDocks,
    moves: {
      said: sum(moves.map(({ netADay }) => netADay)),
      won: laterTrips(made) - laterTrips([]),
    },
    truth,
    warnings: [...estimation.notices, ...effects.notices].map(({ kind }) => kind),
  };
}
