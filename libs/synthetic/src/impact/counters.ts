// Cycle counters, beside some of which lanes open. It shares nothing with the estimator.
import { firstDayOf, monthName } from '@modeshare/calendar';
import type { ImpactPanel } from '@modeshare/impact';
import { mean, normal, seededStream, sum } from '@modeshare/numerics';
import { poisson } from '../draws.js';
import { GENERATED, type TextFile } from '../files.js';

const FIRST_MONTH = 12 * 2018;
const DAY_MS = 86_400_000;
/** Above this mean, a Poisson count is. */
const NEARLY_NORMAL = 100;

/** All sizes are in logs. */
export interface CounterWorld {
  counters: number;
  months: number;
  /** The month in which each of the first counters gets a lane. */
  openings: number[];
  /** The mean effect in the first month. It doubles in two years, and differs between counters by half its size. */
  effect: number;
  /** Of the errors from one month to the next. 1 is a random walk. */
  persistence: number;
  /** The spread between counters of: their errors' size, their yearly trends, their seasons, and their response to rain. */
  unevenness?: number;
  trends?: number;
  seasons?: number;
  rain?: number;
  /** The extra yearly growth of the counters that get a lane. */
  drift?: number;
  /** How much busier they are. */
  openedSize?: number;
  /** So many neighbours make a corridor, and share most of their errors. */
  corridor?: number;
  /** The share of months that are not recorded. */
  gaps?: number;
  /** Of a typical counter in a month. */
  cyclists?: number;
}

export interface CounterMonth {
  counter: number;
  month: number;
  count: number;
  /** Without a lane. */
  expected: number;
  effect: number;
}

export interface CounterHistory {
  world: CounterWorld;
  rows: CounterMonth[];
  /** By month, in standard deviations. */
  rain: number[];
}

export const COUNTER_SIZES = {
  small: {
    counters: 24,
    months: 60,
    openings: [26, 26, 31, 37, 37, 44],
    effect: 0.12,
    persistence: 0.6,
    seasons: 0.03,
  },
  paper: {
    counters: 200,
    months: 96,
    openings: Array.from({ length: 80 }, (_, k) => 24 + (k % 48)),
    effect: 0.12,
    persistence: 0.6,
    seasons: 0.03,
  },
} satisfies Record<string, CounterWorld>;

export function counterHistory(world: CounterWorld, seed: number): CounterHistory {
  const { counters, months, openings, persistence, corridor = 1, cyclists = 5000 } = world;
  const random = seededStream(seed, 0);
  const draw = (spread = 0): number => spread * normal(random);
  const countOf = (expected: number): number =>
    expected > NEARLY_NORMAL ? Math.round(expected + draw(Math.sqrt(expected))) : poisson(random, expected);
  const series = (): number[] => {
    let error = draw(0.06);
    const renewal = persistence < 1 ? 0.06 * Math.sqrt(1 - persistence ** 2) : 0.02;
    return Array.from({ length: months }, () => (error = persistence * error + draw(renewal)));
  };
  const [city, rain] = [series(), Array.from({ length: months }, () => draw(1))];
  const corridors = Array.from({ length: Math.ceil(counters / corridor) }, series);
  const rows = Array.from({ length: counters }, (_, counter) => {
    const opens = openings[counter] ?? Infinity;
    const [size, noise, strength] = [draw(0.6), Math.exp(draw(world.unevenness)), 1 + draw(0.5)];
    const busier = opens < Infinity ? (world.openedSize ?? 0) : 0;
    const growth = 0.04 + draw(world.trends) + (opens < Infinity ? (world.drift ?? 0) : 0);
    const [summer, wet] = [0.35 + draw(world.seasons), -0.05 + draw(world.rain)];
    const shared = corridors[Math.floor(counter / corridor)];
    return series().map((own, month): CounterMonth => {
      const error = noise * (shared[month] + own / 2);
      const season = -summer * Math.cos((2 * Math.PI * month) / 12);
      const expected =
        cyclists * Math.exp(size + busier + (growth * month) / 12 + season + wet * rain[month] + city[month] + error);
      const effect = month < opens ? 0 : world.effect * strength * (1 + (month - opens) / 24);
      return { counter, month, count: countOf(expected * Math.exp(effect)), expected, effect };
    });
  });
  return { world, rain, rows: rows.flat().filter(() => random() >= (world.gaps ?? 0)) };
}

/** Over the opened months in which some counter has no lane yet: the mean in cyclists and in logs, and the change in the total. */
export function trueEffects({ world: { openings }, rows }: CounterHistory): {
  level: number;
  log: number;
  count: number;
} {
  const isOpened = ({ counter, month }: CounterMonth): boolean => month >= openings[counter];
  const compared = new Set(rows.filter((row) => !isOpened(row)).map(({ month }) => month));
  const opened = rows.filter((row) => isOpened(row) && compared.has(row.month));
  const added = sum(opened.map(({ expected, effect }) => expected * Math.expm1(effect)));
  return {
    level: added / opened.length,
    log: mean(opened.map(({ effect }) => effect)),
    count: added / sum(opened.map(({ expected }) => expected)),
  };
}

export function counterPanel({ world, rows, rain }: CounterHistory): ImpactPanel {
  const { counters, openings, corridor = 1 } = world;
  const startOf = (month: number): number => firstDayOf(FIRST_MONTH + month) * DAY_MS;
  return {
    names: { outcome: 'cyclists', period: '1 month' },
    units: Array.from({ length: counters }, (_, k) => ({
      name: `C${k + 1}`,
      opensAt: openings[k] ?? Infinity,
      opened: openings[k] < Infinity ? monthName(FIRST_MONTH + openings[k]) : '',
      cluster: Math.floor(k / corridor),
    })),
    periods: rain.map((_, step) => ({
      label: monthName(FIRST_MONTH + step),
      step,
      start: startOf(step),
      end: startOf(step + 1),
    })),
    unit: Int32Array.from(rows, ({ counter }) => counter),
    period: Int32Array.from(rows, ({ month }) => month),
    outcome: Float64Array.from(rows, ({ count }) => count),
    rows: new Int32Array(rows.length).fill(1),
    controls: {},
    conditions: world.rain ? { rain: Float64Array.from(rain) } : {},
    rowsInFile: rows.length,
    leftOut: {},
  };
}

export function counterFiles(history: CounterHistory): TextFile[] {
  const { units, periods } = counterPanel(history);
  const rows = history.rows.map(({ counter, month, count }) => [
    units[counter].name,
    periods[month].label,
    units[counter].opened,
    count,
  ]);
  return [
    { name: 'counts.csv', text: [`# ${GENERATED}`, 'counter,month,opened,cyclists', ...rows, ''].join('\n') },
    { name: 'truth.json', text: `${JSON.stringify(trueEffects(history))}\n` },
  ];
}
