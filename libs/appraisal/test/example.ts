import { QUANTITIES } from '../src/impacts/quantities.js';
import { UK_VALUES } from '../src/index.js';

export const NOTHING = Object.fromEntries(Object.keys(QUANTITIES).map((name) => [name, 0]));

export const valuesWith = (changes) => ({
  ...UK_VALUES,
  rows: UK_VALUES.rows.map((row) => ({ ...row, value: changes[row.name] ?? row.value })),
});

// The toolkit's worked example, Clifton Road. Its costs are in cash, and come to 2023's prices at the guidance's long-run inflation of 2.3%.
const real = (byYear) =>
  Object.entries(byYear).reduce((total, [year, cash]) => total + (1000 * cash) / 1.023 ** (year - 2023), 0);
const capital = real({ 2023: 100, 2024: 150, 2025: 150 });

export const CLIFTON = {
  values: valuesWith({
    ...{ appraisalYear: 2025, openingYear: 2026, buildYears: 3, otherPurposes: 0 },
    upkeep: real({ 2026: 10, 2031: 10, 2036: 10, 2041: 10 }) / 20 / capital,
  }),
  impacts: {
    ...NOTHING,
    ...{ tripsAYear: 253, users: 260, newCyclists: 60, newKm: 60 * 5.71, pathKm: 260 * 5.71 * 0.2066 },
    ownCost: capital,
  },
};
