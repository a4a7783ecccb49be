/** What `FuelSettings` may hold, for flags and forms. The first of a list is its default. */
export const FUEL_CHOICES = {
  model: ['dynamic', 'myopic', 'no-random-coefficient', 'no-switching-cost', 'static'],
  expectations: ['ar', 'seasonal', 'foresight'],
} as const;
