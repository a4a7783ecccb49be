import { normal, sum, type Random } from '@modeshare/numerics';
import { poisson } from '../draws.js';

export const WORLDS = ['learning', 'quality-gap', 'price-gap', 'mixed-gap', 'flat-fee', 'learning-and-gap'] as const;
export type World = (typeof WORLDS)[number];

/**
 * What sets the apps apart from taxis, beyond what is measured: whether riders learn, and how much of each mode's gap is
 * quality and how much is price. The `fee` is on every fare, in the second half of the weeks.
 */
const CAUSES: Record<World, { learns?: true; quality: number; price: number; fee?: number }> = {
  learning: { learns: true, quality: 0, price: 0 },
  'quality-gap': { quality: 1, price: 0 },
  'price-gap': { quality: 0, price: 1 },
  'mixed-gap': { quality: 0.5, price: 0.5 },
  'flat-fee': { quality: 1, price: 0, fee: 2.5 },
  'learning-and-gap': { learns: true, quality: 0, price: 0.5 },
};

/** In the units of the estimator's coefficients, and of about the size of the paper's for its rush hours. */
export const TASTES = {
  price: -0.06,
  distance: 0.2,
  duration: -0.02,
  wait: -0.25,
  risk: 0.02,
  shockVariance: 0.01,
  signalVariance: 4,
};
/** What each adds to the log of a fare. */
const VALUES = {
  distance: 0.12,
  duration: 0.015,
  wait: -0.02,
  quality: 0.08,
  variance: 0.02,
  shock: 0.05,
  multiplier: 0.8,
};

export const MODES = [
  { name: 'Taxi', km: 2.3, waits: [4, 4], prior: 0, truth: 0, priorVariance: 0, signalShare: 0, gap: 0 },
  { name: 'Swift', km: 3, waits: [7, 3], prior: -2.4, truth: -0.6, priorVariance: 0.4, signalShare: 1e-5, gap: -0.2 },
  {
    name: 'Zephyr',
    km: 3.6,
    waits: [9, 4],
    prior: -4.6,
    truth: -1.8,
    priorVariance: 0.6,
    signalShare: 1e-4,
    gap: -0.3,
  },
];

export interface Sale {
  mode: string;
  fare: number;
  trips: number;
  distance: number;
  duration: number;
  wait: number;
  multiplier: number;
  perceivedQuality: number;
  /** ψ: what quality multiplies the fare by. It is against the taxi's (17), so the taxi's own shock to taste counts as price. */
  qualityFactor: number;
}

/**
 * One time block's weeks. Riders choose by the paper's logit (8)–(10), and update their beliefs week by week (4). The apps'
 * waits shorten, so that their shares grow in every world. `level` is the log of the pure price that all modes share.
 */
export function simulateBlock(world: World, level: number[], travellers: number, random: Random): Sale[][] {
  const { learns, quality, price, fee = 0 } = CAUSES[world];
  const beliefs = MODES.map(({ prior, truth, priorVariance }) => ({
    mean: learns ? prior : truth,
    variance: learns ? priorVariance : 0,
  }));
  return level.map((common, t) => {
    const [progress, weather] = [t / (level.length - 1), 0.04 * normal(random)];
    const shocks = MODES.map(() => Math.sqrt(TASTES.shockVariance) * normal(random));
    const offers = MODES.map(({ name, km, waits, gap }, j) => {
      const { mean, variance } = beliefs[j];
      const distance = km * Math.exp(0.04 * progress + (j > 0 ? 0.1 : 0.03) * normal(random));
      const duration = 4.3 * distance * Math.exp(0.06 * progress + 0.07 * normal(random));
      const wait = waits[0] + (waits[1] - waits[0]) * progress + 0.4 * normal(random);
      const multiplier = j > 0 ? 1 + 0.15 * Math.exp(0.6 * normal(random)) : 1;
      const shock = shocks[j];

      const learned = VALUES.quality * mean + VALUES.variance * variance + VALUES.shock * (shock - shocks[0]);
      const qualityFactor = Math.exp(
        VALUES.distance * distance +
          VALUES.duration * duration +
          VALUES.wait * wait +
          quality * gap +
          (learns ? learned : 0),
      );
      const pureFare =
        6.5 *
        Math.exp(
          common +
            VALUES.multiplier * (multiplier - 1) +
            price * gap +
            (learns ? VALUES.shock * shocks[0] : 0) +
            0.015 * normal(random),
        );
      const fare = pureFare * qualityFactor + (progress >= 0.5 ? fee : 0);
      const felt = mean - TASTES.risk * (mean ** 2 + variance + TASTES.signalVariance);
      const utility =
        felt +
        TASTES.price * fare +
        TASTES.distance * distance +
        TASTES.duration * duration +
        TASTES.wait * wait +
        shock;
      return {
        odds: Math.exp(utility - (-0.6 + 0.1 * progress + weather)),
        sale: { mode: name, fare, distance, duration, wait, multiplier, perceivedQuality: mean, qualityFactor },
      };
    });

    const all = 1 + sum(offers.map(({ odds }) => odds));
    return offers.map(({ odds, sale }, j) => {
      const expected = (travellers * odds) / all;
      const trips =
        expected < 50
          ? poisson(random, expected)
          : Math.round(expected + Math.sqrt(expected * (1 - odds / all)) * normal(random));
      const [belief, signals] = [beliefs[j], MODES[j].signalShare * trips];
      if (belief.variance > 0 && signals > 0) {
        const heard = MODES[j].truth + Math.sqrt(TASTES.signalVariance / signals) * normal(random);
        const weight = (belief.variance * signals) / (belief.variance * signals + TASTES.signalVariance);
        belief.mean = weight * heard + (1 - weight) * belief.mean;
        belief.variance = 1 / (1 / belief.variance + signals / TASTES.signalVariance);
      }
      return { ...sale, trips };
    });
  });
}
