import { describe, expect, it } from 'vitest';
import {
  estimate,
  exact,
  fixed,
  kilometres,
  money,
  percent,
  scientific,
  signed,
  significant,
  wholeParts,
} from '../src/parts/numbers.js';

describe('numbers for reading', () => {
  it('keeps three figures of an estimate, and whole people', () => {
    expect([0, 0.3, 7.6, 999.6, 1874, -123_456].map(estimate)).toEqual(['0', '0', '8', '1,000', '1,870', '−123,000']);
  });

  it('gives a sign to a change, but not to one that rounds to nothing', () => {
    const changes = [0.0912, 0.254, -0.013, -0.0001, 0.0001].map((change) => signed(percent(change)));
    expect(changes).toEqual(['+9.1%', '+25%', '−1.3%', '0%', '0%']);
  });

  it('never writes a short length as none', () => {
    expect([0, 0.04, 24.96, 812.3].map(kilometres).join().replaceAll('\u00a0', ' ')).toBe('0 km,40 m,25.0 km,812 km');
  });

  it('writes small gaps as powers of ten', () => {
    expect(scientific(3.24e-11).replaceAll('\u00a0', ' ')).toBe('3.2 × 10⁻¹¹');
  });

  it('keeps all the figures of a parameter, however small', () => {
    expect([1.8817, -6.51e-7].map(exact).join().replaceAll('\u00a0', ' ')).toBe('1.8817,−6.51 × 10⁻⁷');
  });

  it('writes a dash, and not 0, for a figure that JSON has made null', () => {
    const [figure] = JSON.parse(JSON.stringify([NaN]));
    const writers = [fixed, estimate, percent, scientific, exact, money, (value) => significant(value, 3)];
    expect(writers.map((write) => write(figure))).toEqual(Array(7).fill('–'));
  });

  it('rounds parts so that they keep their sum', () => {
    expect(wholeParts([1.3, 1.4, 1.3])).toEqual([1, 2, 1]);
  });
});
