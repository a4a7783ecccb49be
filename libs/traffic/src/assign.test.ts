import type { LinkTable, TripTable } from '@modeshare/city';
import { InputError } from '@modeshare/diagnostics';
import { assign } from './index.js';
import { expectClose, gridCity } from './test/networks.js';
import { describe, expect, it } from 'vitest';

const OPTIONS = { gap: 1e-12, tollWeight: 0, distanceWeight: 0 };

/** Each row is "from to time slope". */
function linksOf(...rows: string[]): LinkTable {
  const cells = rows.map((row) => row.split(' '));
  const constant = (value: number) => Float64Array.from(rows, () => value);
  return {
    from: cells.map((row) => row[0]),
    to: cells.map((row) => row[1]),
    freeFlowTime: Float64Array.from(cells, (row) => Number(row[2])),
    delayAtCapacity: Float64Array.from(cells, (row) => Number(row[3] ?? 0)),
    capacity: constant(1),
    power: constant(1),
    length: constant(0),
    toll: constant(0),
    endsAtCentroid: constant(0),
  };
}

/** Each row is "origin destination trips". */
function tripsOf(...rows: string[]): TripTable {
  const { from, to, freeFlowTime } = linksOf(...rows);
  return { origin: from, destination: to, trips: freeFlowTime };
}

const notice = (kind: string, text: RegExp) => expect.objectContaining({ kind, message: expect.stringMatching(text) });

describe('assign', () => {
  it('accounts for every trip, and names what it leaves out', () => {
    const result = assign(linksOf('1 2 3'), tripsOf('1 2 10', '2 1 5', '1 1 40', '1 E9 7', '2 E8 0'), OPTIONS);
    expect([...result.flow]).toEqual([10]);
    expect(result.trips).toEqual({ inFile: 62, assigned: 10, unserved: 5, withinZone: 40, unknownZone: 7 });
    expect(result.notices).toEqual([
      notice('unknown-zones', /7 trips.*1 zone.*: E9\.$/),
      notice('unserved-pairs', /5 trips.*2 → 1/),
      notice('within-zone', /40 trips/),
    ]);
  });

  it('returns at once when all demand is zero', () => {
    const result = assign(linksOf('1 2 3 1'), tripsOf('1 2 0'), OPTIONS);
    expect(result).toMatchObject({ relativeGap: 0, objective: 0, converged: true, cost: Float64Array.of(3) });
    expect(result.notices).toEqual([notice('no-demand', /no trips/)]);
  });

  it('says when the round cap stopped it', () => {
    const links = linksOf('1 2 1 1', '1 2 2 1', '1 2 3 1', '1 2 4 1');
    const result = assign(links, tripsOf('1 2 100'), { ...OPTIONS, maxRounds: 1 });
    expect(result.converged).toBe(false);
    expect(result.notices).toEqual([notice('not-converged', /after 1 round the relative gap is \d/)]);
  });

  it('weights tolls and lengths, and reports parallel links apart', () => {
    const links = { ...linksOf('a b 1 1', 'a b 1 1'), toll: Float64Array.of(300, 0), length: Float64Array.of(0, 50) };
    const result = assign(links, tripsOf('a b 10'), { ...OPTIONS, tollWeight: 0.02, distanceWeight: 0.04 });
    expectClose(result.freeFlowCost, [7, 3]);
    expectClose(result.flow, [3, 7]);
    expectClose(result.cost, [10, 10]);
  });

  it('keeps through traffic out of centroids', () => {
    const links = { ...linksOf('1 2 1', '2 3 1', '1 3 9'), endsAtCentroid: Float64Array.of(1, 0, 0) };
    expect([...assign(links, tripsOf('1 3 4'), OPTIONS).flow]).toEqual([0, 0, 4]);
  });

  it('assigns the drivers where the table has them', () => {
    const result = assign(linksOf('1 2 3'), { ...tripsOf('1 2 10'), drivers: Float64Array.of(6) }, OPTIONS);
    expect([...result.flow]).toEqual([6]);
    expect(result.notices).toEqual([notice('drivers-only', /drivers/)]);
  });

  it('gives the same bits for rows in any order, and the same flows under any ids', () => {
    const { roads, pairs, costs, demand } = gridCity(5, 40, 1, 4);
    const run = (id: (node: number) => string, reversed: boolean) => {
      const order = <T>(rows: T[]) => (reversed ? rows.toReversed() : rows);
      const links = [...roads.from].map(
        (from, link) => `${id(from)} ${id(roads.to[link])} ${costs.fixed[link]} ${costs.delayAtCapacity[link]}`,
      );
      const trips = [...pairs.origin].map(
        (origin, pair) => `${id(origin)} ${id(pairs.destination[pair])} ${demand.travellers[pair]}`,
      );
      return order([...assign(linksOf(...order(links)), tripsOf(...order(trips)), OPTIONS).flow]);
    };
    expect(run(String, true)).toEqual(run(String, false));
    expectClose(
      run((node) => ['30', '007', '9000000001', '7'][node] ?? `n${99 - node}`, true),
      run(String, false),
      7,
    );
  });

  it('refuses ids that match nothing, showing some of each', () => {
    const run = () => assign(linksOf('1 2 3'), tripsOf('E01 E02 5'), OPTIONS);
    expect(run).toThrow(InputError);
    expect(run).toThrow(/E01, E02.*1, 2/);
  });

  it('points out ids that were written as decimals', () => {
    expect(() => assign(linksOf('1 2 3'), tripsOf('1 2.0 5'), OPTIONS)).toThrow(/without "\.0"/);
  });

  it('refuses a cost that overflows, naming its link', () => {
    const links = { ...linksOf('1 2 3 1'), power: Float64Array.of(400) };
    expect(() => assign(links, tripsOf('1 2 1000'), OPTIONS)).toThrow(/too large to compute on 1 link: 1 → 2/);
  });

  it('refuses a negative cost, naming its link', () => {
    const links = { ...linksOf('1 2 3'), toll: Float64Array.of(-4) };
    expect(() => assign(links, tripsOf('1 2 5'), { ...OPTIONS, tollWeight: 1 })).toThrow(/1 → 2 \(-1\)/);
  });
});
