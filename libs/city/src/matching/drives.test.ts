import { describe, expect, it } from 'vitest';
import { headOf, tailOf, type LonLat } from '@modeshare/network';
import { seededRandom, type Random } from '@modeshare/numerics';
import type { TimedDrive } from './observations.js';
import type { Street } from '../streets/street-map.js';
import { at, grid, told, town, way } from '../test/town.js';
import { matchDrives } from './drives.js';

const drive = (points: LonLat[], seconds?: number[]): TimedDrive => ({
  id: '',
  points,
  traced: true,
  seconds,
  minutes: 1,
  drives: 1,
});
const matched = (streets: Street[], line: string, seconds?: number[]): string =>
  told(streets, matchDrives(streets, [drive(at(line), seconds)])[0]);

const BLOCK_M = 120;
const blocks = grid(12, BLOCK_M);

/** A walk that never returns to a junction, and so is seldom the shortest route. */
function wander(random: Random): number[] {
  const arcs = [Math.floor(random() * blocks.length * 2)];
  const seen = new Set([tailOf(blocks, arcs[0])]);
  while (arcs.length < 12) {
    const node = headOf(blocks, arcs.at(-1)!);
    seen.add(node);
    const open = [...Array(blocks.length * 2).keys()].filter(
      (arc) => tailOf(blocks, arc) === node && !seen.has(headOf(blocks, arc)),
    );
    if (open.length === 0) return wander(random);
    arcs.push(open[Math.floor(random() * open.length)]);
  }
  return arcs;
}

/** Samples at 10 m/s from the middle of the first arc to that of the last. */
function noisyTrace(arcs: number[], stepM: number, noiseM: number, random: Random): TimedDrive {
  const noise = () => (noiseM / 111_195) * Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const [points, seconds]: [LonLat[], number[]] = [[], []];
  for (let metres = BLOCK_M / 2; metres <= (arcs.length - 0.5) * BLOCK_M; metres += stepM) {
    const arc = arcs[Math.floor(metres / BLOCK_M)];
    const [a, b] = blocks[arc >> 1].line;
    const share = arc & 1 ? 1 - ((metres / BLOCK_M) % 1) : (metres / BLOCK_M) % 1;
    points.push([a[0] + share * (b[0] - a[0]) + noise(), a[1] + share * (b[1] - a[1]) + noise()]);
    seconds.push(metres / 10);
  }
  return drive(points, seconds);
}

describe('noisy traces of known routes', () => {
  it.each([
    [10, 15],
    [55, 10],
    [110, 10],
  ])('are recovered arc for arc, at a sample every %i m with %i m of noise', (stepM, noiseM) => {
    const random = seededRandom(stepM);
    const routes = Array.from({ length: 100 }, () => wander(random));
    const matches = matchDrives(
      blocks,
      routes.map((arcs) => noisyTrace(arcs, stepM, noiseM, random)),
    );
    const exact = matches.filter((match, i) => 'arcs' in match && match.arcs.join() === routes[i].join());
    expect(exact.length).toBeGreaterThanOrEqual(95);
  });
});

it('weights each arc by the share of it that was driven', () => {
  expect(matched(blocks, '30 2, 238 2, 238 90')).toBe('y0/1 0.75, y0/2 1, x240/1 0.75');
});

it('counts an arc twice that is driven twice', () => {
  expect(matched(blocks, '0 0, 120 0, 120 120, 0 120, 0 0, 120 0')).toBe('y0/1 2, x120/1 1, -y120/1 1, -x0/1 1');
});

it('takes the carriageway that runs its way, though the other is nearer', () => {
  const dual = town(
    way('east', '0 0, 600 0', { driving: 'forward' }),
    way('west', '600 25, 0 25', { driving: 'forward' }),
  );
  expect(matched(dual, '0 24, 200 26, 400 24, 600 25')).toBe('east 1');
});

it('passes over a wild fix', () => {
  const road = town(way('road', '0 0, 2000 0'));
  expect(matched(road, '0 0, 500 0, 1000 90, 1500 0, 2000 0')).toBe('road 1');
});

it('tells a motorway from the street beside it by the times', () => {
  const streets = town(
    way('fast', '0 0, 2000 0', { roadClass: 'motorway' }),
    way('slow', '0 30, 2000 30', { speedKph: 30 }),
  );
  const line = '0 18, 1000 18, 2000 18';
  expect(matched(streets, line)).toBe('slow 1');
  expect(matched(streets, line, [0, 36, 72])).toBe('fast 1');
});

describe('refuses', () => {
  const steps = (toM: number) => Array.from({ length: toM / 50 + 1 }, (_, i) => `${i * 50} 0`).join();

  it('a drive with no trace, and keeps the order', () => {
    const traced = drive(at('0 0, 120 0'));
    const matches = matchDrives(blocks, [{ ...traced, traced: false }, traced, drive(at('5 5, 5 5'))]);
    expect(matches.map((match) => told(blocks, match))).toEqual([
      'only its ends are known',
      'y0/1 1',
      'its line has no length',
    ]);
  });

  it('a line over a gap in the streets', () => {
    const streets = town(way('a', '0 0, 1000 0'), way('b', '1030 0, 2000 0'));
    expect(matched(streets, steps(2000))).toMatch(/^the streets have a gap or run the other way, 1,0\d\d m along it$/);
  });

  it('a line against a one-way street', () => {
    expect(matched(town(way('a', '0 0, 1000 0', { driving: 'backward' })), steps(1000))).toMatch(/run the other way/);
  });

  it('a route that goes far round a gap', () => {
    const streets = town(way('a', '0 0, 2000 0, 2000 110, 2050 110, 2050 0, 4000 0'));
    expect(matched(streets, steps(4000))).toMatch(/strays from its line, by 110 m/);
  });

  it('a route that is much longer than its line', () => {
    const zigzag = Array.from({ length: 21 }, (_, i) => `${i * 50} ${i % 2 ? 25 : -25}`).join();
    expect(matched(town(way('a', zigzag)), steps(1000))).toMatch(/is 1,[34]\d\d m long, and its line 1,000 m/);
  });

  it('a line that runs on past the map', () => {
    expect(matched(town(way('a', '0 0, 600 0')), steps(800))).toMatch(/reaches its ends, (150|200) m of its 800 m/);
  });
});
