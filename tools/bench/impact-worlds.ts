import { estimateImpact, type ImpactOptions } from '@modeshare/impact';
import { mean, standardDeviation } from '@modeshare/numerics';
import { counterHistory, counterPanel, trueEffects, type CounterWorld } from '@modeshare/synthetic';

export interface Trial {
  world: CounterWorld;
  options?: Partial<ImpactOptions>;
}

const waves = (each: number, ...months: number[]): number[] =>
  months.flatMap((month) => Array<number>(each).fill(month));
const TOWN = { counters: 20, months: 48, effect: 0.1, persistence: 0.7 };
const CITY = { ...TOWN, counters: 40, openings: waves(12, 12, 24, 36) };

/** In these the model is right. */
export const WORLDS: Record<string, Trial> = {
  '36 of 40 open, in three waves': { world: CITY },
  'The same, with independent errors': { world: { ...CITY, persistence: 0 } },
  'The same, with errors that are random walks': { world: { ...CITY, persistence: 1 } },
  'All 30 open, one a month': {
    world: { ...TOWN, counters: 30, openings: Array.from({ length: 30 }, (_, k) => 10 + k) },
  },
  '1 of 20 opens, and noise is uneven': { world: { ...TOWN, openings: [24], unevenness: 0.5 } },
  '1 of 5 opens': { world: { ...TOWN, counters: 5, openings: [30] } },
  '2 of 3 open': { world: { ...TOWN, counters: 3, openings: [20, 30] } },
  '3 of 20 open, with their own trends and seasons, and gaps': {
    world: { ...TOWN, openings: [18, 25, 33], trends: 0.03, seasons: 0.1, gaps: 0.1 },
  },
  '5 of 20 open, with 8 cyclists a month, as counts': {
    world: { ...TOWN, openings: [12, 18, 24, 30, 36], cyclists: 8 },
    options: { scale: 'count' },
  },
  '5 of 20 open, each with its own response to rain, as counts': {
    world: { ...TOWN, openings: [12, 18, 24, 30, 36], rain: 0.08, unevenness: 0.3 },
    options: { scale: 'count' },
  },
  '3 of 12 corridors of 4 open, clustered': {
    world: { ...TOWN, counters: 48, corridor: 4, openings: waves(4, 16, 24, 32) },
  },
  '6 of 48 open, in parts of corridors, clustered, with gaps': {
    world: {
      ...TOWN,
      counters: 48,
      corridor: 4,
      gaps: 0.1,
      openings: [20, 20, Infinity, Infinity, 26, Infinity, Infinity, Infinity, 30, 30, 36],
    },
  },
  '5 of 20 open, and differ in size, in levels': {
    world: { ...TOWN, openings: [12, 18, 24, 30, 36] },
    options: { scale: 'level' },
  },
  '10 of 30 open, after 2 of 4 periods': { world: { ...TOWN, counters: 30, months: 4, openings: waves(10, 2) } },
  '5 of 30 open, after 2 of 4 periods, and are a twentieth as busy, as counts': {
    world: { ...TOWN, counters: 30, months: 4, openings: waves(5, 2), cyclists: 400, openedSize: -3 },
    options: { scale: 'count' },
  },
  '5 of 20 open, and counts of 30 fall by four fifths': {
    world: { ...TOWN, months: 24, openings: [16, 16, 18, 18, 20], cyclists: 30, effect: -1.6 },
    options: { scale: 'count' },
  },
  '5 of 20 open, and counts of 10 triple, in levels': {
    world: { ...TOWN, months: 24, openings: [16, 16, 18, 18, 20], cyclists: 10, effect: 1 },
    options: { scale: 'level' },
  },
  '5 of 20 open and drift by 5% a year, with --trends': {
    world: { ...TOWN, openings: [20, 24, 28, 32, 36], drift: 0.05 },
    options: { trends: true },
  },
};

/** In these, the counters that get a lane were already growing faster. */
export const DRIFTING: Record<string, Trial> = {
  '36 of 40 open, and drift by 10% a year': { world: { ...CITY, drift: 0.1 } },
  '5 of 20 open, and drift by 10% a year': { world: { ...TOWN, openings: [20, 24, 28, 32, 36], drift: 0.1 } },
};

export interface Outcome {
  bias: number;
  /** The root mean square of the standard errors, over the spread of the estimates about the truth. */
  errorRatio: number;
  /** Shares of the runs. */
  covered: number;
  inRange: number;
  warned: number;
  /** Of the intervals in the event plots. */
  eventsCovered: number;
}

export function tryWorld({ world, options }: Trial, runs: number): Outcome {
  const scale = options?.scale ?? 'log';
  const found = Array.from({ length: runs }, (_, seed) => {
    const history = counterHistory(world, seed);
    const asked: ImpactOptions = { scale, trends: false, seasons: false, anticipation: 0, ...options };
    const { figures, notices } = estimateImpact(counterPanel(history), asked);
    const truth = trueEffects(history)[scale];
    const { effect, events } = figures;
    const covers = ({ lower, upper }: { lower: number; upper: number }, value = truth): number =>
      Number(lower <= value && value <= upper);
    const atEvent = events.map((event) => {
      const since = (counter: number, month: number): number => month - world.openings[counter];
      const isIn = (time: number): boolean => time >= event.from && time <= event.to;
      const rows = history.rows.filter(
        ({ counter, month }) => !(since(counter, month) >= 0) || isIn(since(counter, month)),
      );
      return covers(event, event.to < 0 ? 0 : trueEffects({ ...history, rows })[scale]);
    });
    return {
      error: effect.estimate - truth,
      variance: effect.stdError ** 2,
      covered: covers(effect),
      inRange: covers(effect.range ?? effect),
      warned: Number(notices.some(({ kind }) => kind === 'earlier-trends')),
      eventsCovered: mean(atEvent),
    };
  });
  const meanOf = (key: keyof (typeof found)[number]): number => mean(found.map((run) => run[key]));
  return {
    bias: meanOf('error'),
    errorRatio: Math.sqrt(meanOf('variance')) / standardDeviation(found.map(({ error }) => error)),
    covered: meanOf('covered'),
    inRange: meanOf('inRange'),
    warned: meanOf('warned'),
    eventsCovered: meanOf('eventsCovered'),
  };
}
