import { backtestFiles } from './backtest/files.js';
import { HISTORY_SIZES, laneHistory } from './backtest/history.js';
import { bikeShareFiles } from './bike-share-files.js';
import { bikeShareSystem, SYSTEM_SIZES } from './bike-share-system.js';
import { cityFiles } from './city-files.js';
import type { PackedFile, TextFile } from './files.js';
import { CORRIDOR_SIZES, fuelFiles } from './fuel/files.js';
import { COUNTER_SIZES, counterFiles, counterHistory } from './impact/counters.js';
import { RIDE_MARKET_SIZES, rideMarketFiles } from './prices/files.js';
import { MARKET_SIZES } from './ride-hail/city.js';
import { rideHailFiles } from './ride-hail/files.js';

export type DemoSize = 'small' | 'paper';

export interface Demo {
  files(size: DemoSize, seed: number): Iterable<TextFile | PackedFile>;
  /** From the start of a file's name to its role in the study, where they differ. */
  roles: Record<string, string>;
  /** As in a study file. */
  settings: Record<string, number | string | Record<string, number>>;
}

/** A generated city for each study. */
export const DEMOS = {
  plan: { files: (size, seed) => cityFiles({ size, seed }), roles: { streets: 'network' }, settings: {} },
  backtest: {
    files: (size, seed) => backtestFiles(laneHistory(HISTORY_SIZES[size], seed), { effect: 2 }, seed),
    roles: { streets: 'network' },
    settings: {},
  },
  impact: {
    files: (size, seed) => counterFiles(counterHistory(COUNTER_SIZES[size], seed)),
    roles: { counts: 'file' },
    settings: { scale: 'count' },
  },
  bikeshare: {
    files: (size, seed) => bikeShareFiles(bikeShareSystem(SYSTEM_SIZES[size], seed)),
    roles: {},
    settings: {},
  },
  ridehail: {
    files: (size, seed) => rideHailFiles(MARKET_SIZES[size], seed),
    roles: { 'taxi-waits': 'taxiWaits', 'market-sizes': 'marketSizes' },
    // A whole file may happen to have a round number of rows.
    settings: { sampleRate: { 'trips-*': 1 }, fee: 1 },
  },
  fuel: {
    files: (size, seed) => fuelFiles(CORRIDOR_SIZES[size], seed),
    roles: { crude: 'priceInstruments' },
    settings: { fuelTax: 0.5 },
  },
  index: {
    files: (size, seed) => rideMarketFiles(RIDE_MARKET_SIZES[size], seed),
    roles: { fares: 'file' },
    settings: {},
  },
} satisfies Record<string, Demo>;

/** The truth that a demo was made from is no input. */
export function roleInDemo({ roles }: Demo, fileName: string): string | undefined {
  const [word] = fileName.split(/[-.]/);
  return word === 'truth' ? undefined : (roles[fileName.split('.')[0]] ?? word);
}
