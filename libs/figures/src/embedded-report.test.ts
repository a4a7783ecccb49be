import { expect, test } from 'vitest';
import { packReport, unpackReport } from './embedded-report.js';

const same = (text) => text;
const line = [
  [-2.52072, 51.51707, -2.51764, 51.51344],
  [179.99999, -0.00001, -179.99999, 0],
];
const plan = {
  seed: 1,
  body: {
    kind: 'plan',
    corridors: [{ name: 'Row 5' }],
    streets: { line, name: ['Rue de l’Église', '環状七号線'] },
    desireLines: [{ pair: 0 }],
    validation: { roads: [] },
  },
};

test('a plan comes back exactly, from a page on which only its bulk is packed', () => {
  const embedded = JSON.parse(JSON.stringify(packReport(plan, same)));
  expect(Object.keys(embedded.body)).toEqual(['kind', 'corridors', 'packed']);
  expect(JSON.parse(embedded.body.packed).streets.line[0]).toEqual([-252_072, 5_151_707, 308, -363]);
  expect(unpackReport(embedded, same)).toEqual(plan);
});

test('a stored plan with nothing packed, and any other study, are left as they are', () => {
  const other = { seed: 1, body: { kind: 'assign', links: 3 } };
  expect(packReport(other, same)).toEqual(other);
  for (const report of [plan, other]) expect(unpackReport(report, same)).toEqual(report);
});
