import { mondayOf, periodOf } from '@modeshare/calendar';
import { normal, seededStream, sum } from '@modeshare/numerics';
import { GENERATED, type TextFile } from '../files.js';
import { MODES, simulateBlock, TASTES, type World } from './weeks.js';

export { WORLDS, type World } from './weeks.js';

export const RIDE_MARKET_SIZES = { small: { blocks: 2, weeks: 85 }, paper: { blocks: 7, weeks: 85 } };

/** With their travellers a week, by every mode. */
const BLOCKS = Object.entries({
  'Morning rush': 1.2e6,
  'Weekday day': 2.4e6,
  'Evening rush': 0.8e6,
  'Weekday evening': 1.6e6,
  'Weekend day': 1e6,
  'Weekend evening': 0.7e6,
  'Bar hours': 0.6e6,
});

export interface PriceTruth {
  /** By the names of the learning model's coefficients. */
  coefficients: Record<string, number>;
  /** `index` is that of the spending on a unit of quality. `quality` is by mode, and then by week. */
  blocks: { name: string; index: number[]; spending: number[]; quality: Record<string, number[]> }[];
}

/** Weekly fares and trips of a taxi and two apps, and the truth that they were made from. */
export function rideMarketFiles(
  { blocks, weeks }: { blocks: number; weeks: number },
  seed: number,
  world: World = 'learning',
): TextFile[] {
  const lines = ['week,block,mode,fare,trips,distance,duration,wait,multiplier,market_size'];
  const truths = BLOCKS.slice(0, blocks).map(([name, travellers], b) => {
    const random = seededStream(seed, b);
    let wander = 0;
    const level = Array.from(
      { length: weeks },
      (_, t) =>
        (0.02 * t) / 52 + 0.01 * Math.sin((2 * Math.PI * t) / 52) + (wander = 0.8 * wander + 0.005 * normal(random)),
    );
    const sales = simulateBlock(world, level, travellers, random);
    sales.forEach((week, t) => {
      for (const { mode, fare, trips, distance, duration, wait, multiplier } of week) {
        const measures = [distance, duration, wait, multiplier].map((value) => value.toFixed(4));
        lines.push(
          [
            periodOf(mondayOf(2015, 2) + 7 * t, 'week').label,
            name,
            mode,
            fare.toFixed(4),
            trips,
            ...measures,
            travellers,
          ].join(','),
        );
      }
    });
    const pure = sales.map(
      (week) =>
        sum(week.map(({ fare, trips }) => fare * trips)) /
        sum(week.map(({ qualityFactor, trips }) => qualityFactor * trips)),
    );
    return {
      name,
      index: pure.map((fare) => fare / pure[0]),
      spending: sales.map((week) => sum(week.map(({ fare, trips }) => fare * trips))),
      quality: Object.fromEntries(MODES.map((mode, j) => [mode.name, sales.map((week) => week[j].perceivedQuality)])),
    };
  });
  const ofApps = MODES.slice(1).flatMap(({ name, prior, truth }) => [
    [`priorQuality:${name}`, prior],
    [`quality:${name}`, truth],
  ]);
  const { price, risk, shockVariance, wait } = TASTES;
  const truth: PriceTruth = {
    coefficients: { price, 'utility:wait': wait, risk, shockVariance, ...Object.fromEntries(ofApps) },
    blocks: truths,
  };
  return [
    { name: 'fares.csv', text: `# ${GENERATED}\n${lines.join('\n')}\n` },
    { name: 'truth.json', text: `${JSON.stringify({ generated: GENERATED, ...truth })}\n` },
  ];
}
