/** By the ids of the Taxi and Limousine Commission's zones. Lam and Liu (2017) name the areas, but do not list their zones. */
const CORE = {
  'Lower Manhattan': [
    4, 12, 13, 45, 79, 87, 88, 103, 104, 105, 113, 114, 125, 144, 148, 158, 209, 211, 231, 232, 249, 261,
  ],
  Midtown: [48, 50, 68, 90, 100, 107, 137, 161, 162, 163, 164, 170, 186, 224, 229, 230, 233, 234, 246],
  'Upper East and West': [24, 43, 140, 141, 142, 143, 151, 236, 237, 238, 239, 262, 263],
};

export const NEW_YORK = {
  outside: 'Outside the core',
  airports: ['1', '132', '138'],
  /** Taxi trips an hour in the core (§7.1). */
  taxiCapacity: 10_000,
  areaOf: (id: string): string =>
    Object.entries(CORE).find(([, ids]) => ids.includes(Number(id)))?.[0] ?? NEW_YORK.outside,
};
