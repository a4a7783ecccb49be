import type { Point } from '@modeshare/network';
import { apartM } from './street-index.js';

/** A point of a trace, with the time at which it was passed, or NaN. */
export interface Sample {
  point: Point;
  seconds: number;
}

/** A sample that is kept for matching, with what the trace shows of the way from the one before. */
export interface Fix extends Sample {
  /** Along all the samples. */
  legM: number;
  /** The furthest that the vehicle may have gone between two samples, or 0 where they show its course. */
  unseenM: number;
}

/** Between closer points than these, noise outweighs movement. */
const SPACING_M = 40;

/** Samples within this many seconds are averaged, which lessens their noise and hardly cuts a corner. */
const SMOOTHING_S = 3;

/** Samples further apart than this may have a corner between them. */
const SPARSE_M = 75;
const TOWN_METRES_A_SECOND = 8;

function smoothed(samples: Sample[]): Sample[] {
  const isNear = (i: number, j: number): boolean => {
    const gap = Math.abs(samples[j]?.seconds - samples[i].seconds);
    return gap > 0 && gap <= SMOOTHING_S;
  };
  return samples.map((sample, i) => {
    let [[x, y], reach] = [sample.point, 1];
    for (; isNear(i, i - reach) && isNear(i, i + reach); reach++) {
      x += samples[i - reach].point[0] + samples[i + reach].point[0];
      y += samples[i - reach].point[1] + samples[i + reach].point[1];
    }
    return { ...sample, point: [x / (2 * reach - 1), y / (2 * reach - 1)] };
  });
}

/** Smooths and thins two or more samples. Both ends are kept. */
export function fixesOf(raw: Sample[]): Fix[] {
  const samples = smoothed(raw);

  const fixes: Fix[] = [{ ...samples[0], legM: 0, unseenM: 0 }];
  let [legM, unseenM] = [0, 0];
  for (let i = 1; i < samples.length; i++) {
    const { point, seconds } = samples[i];
    const stepM = apartM(samples[i - 1].point, point);
    const spanM = Math.max(stepM, (seconds - samples[i - 1].seconds) * TOWN_METRES_A_SECOND || 0);
    legM += stepM;
    if (spanM > SPARSE_M) unseenM = Math.max(unseenM, spanM);
    const movedM = apartM(fixes[fixes.length - 1].point, point);
    if (movedM < SPACING_M && i < samples.length - 1) continue;
    // The end takes the place of a fix that is just before it.
    const replaced = movedM < SPACING_M / 2 && fixes.length > 1 ? fixes.pop() : undefined;
    if (replaced) [legM, unseenM] = [legM + replaced.legM, Math.max(unseenM, replaced.unseenM)];
    fixes.push({ point, seconds, legM, unseenM });
    [legM, unseenM] = [0, 0];
  }
  return fixes;
}
