import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { percent } from '@modeshare/diagnostics';
import { estimateImpact, type ImpactOptions, type ImpactPanel } from '@modeshare/impact';
import { seededRandom } from '@modeshare/numerics';
import { readImpactPanel } from '@modeshare/panel-inputs';
import { DRIFTING, tryWorld, WORLDS } from './impact-worlds.js';
import type { Options, Row } from './measure.js';

const RUNS = 200;
const STATIONS = 'fuel/cta_rail_station_monthly.csv';
/** Each placebo takes so many stations at random, over so many months. */
const PLACEBO = { stations: 30, months: 60 };

const isCovering = (share: number): boolean => share >= 0.9 && share <= 0.98;

export async function* impact({ data }: Options): AsyncIterable<Row> {
  for (const [work, trial] of Object.entries(WORLDS)) {
    const { covered, errorRatio, eventsCovered, inRange, warned } = tryWorld(trial, RUNS);
    yield {
      work: `Generated: ${work}`,
      measured: `covers ${percent(covered)}, events ${percent(eventsCovered)}, range ${percent(inRange)}; error ${errorRatio.toFixed(2)} of the spread; warns ${percent(warned)}`,
      target: 'covers 90–98%, warns under 10%',
      met: isCovering(covered) && warned < 0.1,
    };
  }
  for (const [work, trial] of Object.entries(DRIFTING)) {
    const { bias, inRange, warned } = tryWorld(trial, RUNS);
    yield {
      work: `Generated: ${work}`,
      measured: `bias ${bias.toFixed(2)}; range covers ${percent(inRange)}; warns ${percent(warned)}`,
    };
  }
  yield* placebos(data);
}

/** Invented openings at Chicago's rail stations, where any effect that is found is a false alarm. */
export async function* placebos(data: string, runs = RUNS): AsyncIterable<Row> {
  const { value: panel } = await readImpactPanel(
    [{ name: STATIONS, bytes: readFileSync(join(data, STATIONS)) }],
    { columns: { outcome: 'avg_weekday_rides' } },
    { openings: { isDated: true, byUnit: [], zeros: [] }, controls: [], keepZeros: false },
  );
  const trials: [opened: number, scale: ImpactOptions['scale']][] = [
    [1, 'log'],
    [5, 'count'],
    [5, 'level'],
    [20, 'log'],
  ];
  for (const [opened, scale] of trials) {
    const random = seededRandom(opened);
    const found = Array.from(
      { length: runs },
      () =>
        estimateImpact(placeboIn(panel, opened, random), { scale, trends: false, seasons: false, anticipation: 0 })
          .figures,
    );
    const covered = found.filter(({ effect }) => effect.lower <= 0 && effect.upper >= 0).length / runs;
    const warned = found.filter(({ earlierTrends }) => earlierTrends?.areParallel === false).length / runs;
    yield {
      work: `CTA rail: invented openings at ${opened} of ${PLACEBO.stations} stations, --scale ${scale}`,
      measured: `finds nothing ${percent(covered)}; warns ${percent(warned)}`,
      target: '90–98%',
      met: isCovering(covered),
    };
  }
}

function placeboIn(panel: ImpactPanel, opened: number, random: () => number): ImpactPanel {
  const { months, stations } = PLACEBO;
  const first = Math.floor(random() * (panel.periods.length - months));
  const inWindow = [...panel.period.keys()].filter(
    (cell) => panel.period[cell] >= first && panel.period[cell] < first + months,
  );
  const sizes = new Int32Array(panel.units.length);
  for (const cell of inWindow) sizes[panel.unit[cell]]++;
  const chosen = [...sizes.keys()]
    .filter((unit) => sizes[unit] >= 0.9 * months)
    .map((unit) => ({ unit, key: random() }))
    .sort((a, b) => a.key - b.key)
    .slice(0, stations)
    .map(({ unit }) => unit);
  const cells = inWindow.filter((cell) => chosen.includes(panel.unit[cell]));
  const opensAt = (): number => panel.periods[first].step + Math.floor(months * (0.3 + 0.5 * random()));
  return {
    ...panel,
    units: panel.units.map((unit, k) => (chosen.slice(0, opened).includes(k) ? { ...unit, opensAt: opensAt() } : unit)),
    periods: panel.periods.slice(first, first + months),
    unit: Int32Array.from(cells, (cell) => panel.unit[cell]),
    period: Int32Array.from(cells, (cell) => panel.period[cell] - first),
    outcome: Float64Array.from(cells, (cell) => panel.outcome[cell]),
    rows: Int32Array.from(cells, (cell) => panel.rows[cell]),
  };
}
