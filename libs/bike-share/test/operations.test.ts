import { seededStream, sum } from '@modeshare/numerics';
import { expect, test } from 'vitest';
import { EMPTY, PeriodTable, RETURNS, stepsOf, TAKES } from '../src/flows/period-table.js';
import { docksOf } from '../src/history/docks.js';
import { DEFAULTS, moveNotices, rebalancingMoves } from '../src/index.js';
import { historyOf, stationsAt } from './systems.js';

test.each([
  [2, 1, 1, 30],
  [0.5, 2, 0, 30],
  [1, 2, 30, 1],
])(
  'a period with %d riders and %d returns, from %d bikes and %d docks free, shows what a simulation does',
  (takes, returns, bikes, room) => {
    const random = seededStream(1, 0);
    const runs = Array.from({ length: 20_000 }, () => {
      let [held, empty] = [bikes, 0];
      for (let time = 0; time < 1;) {
        const wait = -Math.log(random()) / (takes + returns);
        if (held === 0) empty += Math.min(wait, 1 - time);
        if ((time += wait) < 1)
          held = random() * (takes + returns) < takes ? Math.max(held - 1, 0) : Math.min(held + 1, bikes + room);
      }
      return [Math.max(bikes - held, 0), Math.max(held - bikes, 0), empty];
    });
    const table = new PeriodTable(true);
    const row = table.at(stepsOf(takes), stepsOf(returns), bikes, room);
    [takes * table.rows[row + TAKES], returns * table.rows[row + RETURNS], table.rows[row + EMPTY]].forEach(
      (expected, k) => expect(Math.abs(expected - sum(runs.map((run) => run[k])) / runs.length)).toBeLessThan(0.025),
    );
  },
);

test("a station's highest count is its docks only if it keeps coming back to it", () => {
  const rows = [
    [5, 5],
    [9, 9],
    [5, 5],
    [9, 8],
    [5, 5],
    [9, 7],
  ];
  const history = historyOf(
    rows,
    rows.map((_, t) => 720 * t),
  );
  expect([docksOf(history, 0), docksOf(history, 1)]).toEqual([{ docks: 9, source: 'highest count' }, undefined]);
});

test('a move wins the riders who were turned away, less those whom it leaves without a bike', () => {
  // Two days of 7 and 8 o'clock, restocked each night. The first station is empty and turns away 10 at 8; the second falls from 10 bikes to 7.
  const station = (bikes, leastBikes, turnedAway) => {
    const twice = (values) => Float32Array.of(...values, ...values);
    return {
      bikes: twice([bikes, bikes]),
      leastBikes: twice([bikes, leastBikes]),
      room: twice([20, 20]),
      leastRoom: twice([20, 20]),
      turnedAway: twice([0, turnedAway]),
      refused: twice([0, 0]),
      van: Uint8Array.of(1, 0, 1, 0),
    };
  };
  const fit = {
    city: {
      stations: stationsAt([
        [0, 0],
        [900, 0],
        [9000, 0],
      ]),
    },
    settings: DEFAULTS,
    hoursADay: new Float64Array(6),
  };
  const hours = {
    hourOfDay: Uint8Array.of(7, 8, 7, 8),
    stations: [station(0, 0, 10), station(10, 7, 0), station(20, 20, 0)],
  };
  const moves = rebalancingMoves(fit, hours, new Float64Array(18).fill(0.5).fill(0.2, 6, 12), 3);
  expect(moves).toMatchObject([
    {
      from: { id: 's1' },
      to: { id: 's0' },
      bikes: 10,
      visitsADay: 2,
      wonADay: 10 * 0.5,
      lostADay: expect.closeTo(3 * 0.2),
    },
  ]);
});

test("moves that only fit one day's luck are said to win nothing", () => {
  // The first station turns away 10 on the first day alone, and the second on the second. The third has bikes to spare.
  const station = (bikes, turnedAway) => ({
    bikes: Float32Array.of(bikes, bikes),
    leastBikes: Float32Array.of(bikes, bikes),
    room: Float32Array.of(20, 20),
    leastRoom: Float32Array.of(20, 20),
    turnedAway: Float32Array.from(turnedAway),
    refused: new Float32Array(2),
    van: Uint8Array.of(1, 1),
  });
  const city = { stations: stationsAt([0, 500, 1000].map((x) => [x, 0])) };
  const hours = {
    hourOfDay: Uint8Array.of(8, 8),
    stations: [station(0, [10, 0]), station(0, [0, 10]), station(20, [0, 0])],
  };
  const moves = rebalancingMoves(
    { city, settings: DEFAULTS, hoursADay: new Float64Array(6) },
    hours,
    new Float64Array(18).fill(1),
    2,
  );
  expect(moves.map(({ netADay }) => netADay)).toEqual([0, 0]);
  expect(moveNotices(hours)).toMatchObject([{ message: expect.stringContaining('2 days') }]);
});
