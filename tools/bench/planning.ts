import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { PlanSummary } from '@modeshare/contracts';
import { count, percent } from '@modeshare/diagnostics';
import { median } from '@modeshare/numerics';
import { DEMOS } from '@modeshare/synthetic';
import { contest, shortfall } from '../validation/enumeration.js';
import { programContest } from '../validation/program.js';
import { inScratchFolder, modeshare, type Measured, type Options, type Row } from './measure.js';

const SMALL_CITIES = 200;
const KM_A_MILE = 1.609344;

export function planBristol(data: string): string[] {
  const bristol = (name: string): string => join(data, 'cities/bristol', name);
  const files = [
    '--network',
    bristol('bristol.osm.pbf'),
    '--zones',
    bristol('zones.geojson'),
    '--od',
    bristol('od.csv'),
  ];
  return ['plan', ...files, '--budget', '25km', '--max-delay', '10%'];
}

export function planning({ data, repeats }: Options): Row[] {
  const firstAndAgain = (work: string, args: string[], seconds: number, gb: number): Row[] =>
    inScratchFolder((folder) => {
      const first = modeshare(folder, args);
      const reportMb = statSync(join(folder, 'out/report.html')).size / 1e6;
      const again = median(Array.from({ length: repeats }, () => modeshare(folder, args).wallSeconds));
      return [
        timed(work, first, seconds, gb),
        { work: `${work}, its report`, measured: `${reportMb.toFixed(2)} MB`, target: '4 MB', met: reportMb < 4 },
        { work: `${work}, with every job done`, measured: `${again.toFixed(2)} s`, target: '2 s', met: again <= 2 },
      ];
    });
  return [
    ...firstAndAgain('plan, Bristol', planBristol(data), 45, 1.5),
    ...firstAndAgain('demo --size paper', ['demo', '--size', 'paper'], 30, 2),
  ];
}

export function enumeration(): Row[] {
  return (['full', 'paper'] as const).map((preset) => {
    const contests = Array.from({ length: SMALL_CITIES }, (_, i) => contest(i + 1, preset));
    const exact = contests.filter((one) => shortfall(one) === 0).length;
    const worst = Math.max(...contests.map(shortfall));
    const broken = contests.filter((one) => !one.keepsLimits || one.boundGain < one.bestGain).length;
    const binding = contests.filter(({ capBinds }) => capBinds).length;
    const plans = median(contests.map((one) => one.plans));
    return {
      work: `${preset} model: the search against every plan (a median of ${plans}), on ${SMALL_CITIES} generated towns (the cap binds in ${binding})`,
      measured: `best plan in ${exact}; worst miss ${(100 * worst).toFixed(2)}%; ${broken} broke a limit or the bound`,
      target: '95%; 1%; 0',
      met: exact >= 0.95 * SMALL_CITIES && worst <= 0.01 && broken === 0,
    };
  });
}

function timed(work: string, { wallSeconds, peakGb }: Measured<unknown>, seconds: number, gb: number): Row {
  const measured = `${wallSeconds.toFixed(1)} s, ${peakGb.toFixed(2)} GB`;
  return { work, measured, target: `${seconds} s, ${gb} GB`, met: wallSeconds <= seconds && peakGb <= gb };
}

/** The paper's twelve settings in one command, with its own model. */
export function frontier(): Row[] {
  const { summary, wallSeconds } = inScratchFolder((folder) => {
    for (const file of DEMOS.plan.files('paper', 1)) writeFileSync(join(folder, file.name), file.text);
    const city = '--network streets.geojson --zones zones.geojson --od od.csv --model paper';
    return modeshare<PlanSummary>(
      folder,
      `plan ${city} --budget 10mi,25mi,50mi,75mi --max-delay 5%,10%,15%`.split(' '),
    );
  });
  const points = (summary.frontier ?? []).map(({ budgetKm = NaN, maxDelay = NaN, plan, upperBound, benchmarks }) => ({
    work: `${(budgetKm / KM_A_MILE).toFixed(0)} miles, ${percent(maxDelay)}`,
    gap: upperBound / (plan?.cyclists ?? NaN) - 1,
    isBeaten: benchmarks.some((other) => other.keepsLimits && other.cyclists > (plan?.cyclists ?? 0)),
    isAdopted: benchmarks.some((other) => other.cyclists === plan?.cyclists),
    gains: [plan, ...benchmarks].map(
      (one) => `${count(one?.newCyclists ?? NaN)}${one && 'keepsLimits' in one && !one.keepsLimits ? ' (over)' : ''}`,
    ),
  }));
  const gaps = points.map(({ gap }) => gap);
  const [beaten, adopted] = [
    points.filter(({ isBeaten }) => isBeaten).length,
    points.filter(({ isAdopted }) => isAdopted).length,
  ];
  return [
    ...points.map(({ work, gains, gap }) => ({
      work,
      measured: `ours, fixed-time, greedy, demand: ${gains.join(' / ')}; gap ${percent(gap)}`,
    })),
    { work: 'All twelve', measured: `${wallSeconds.toFixed(0)} s`, target: '180 s', met: wallSeconds <= 180 },
    {
      work: 'Beaten by a benchmark',
      measured: `${beaten}; the plan is a benchmark's in ${adopted}`,
      target: '0',
      met: beaten === 0,
    },
    {
      work: 'Median gap; worst',
      measured: `${percent(median(gaps))}; ${percent(Math.max(...gaps))}`,
      target: '10%; 20%',
      met: median(gaps) < 0.1 && Math.max(...gaps) < 0.2,
    },
  ];
}

export async function* program({ dataSets }: Options): AsyncIterable<Row> {
  for (let seed = 1; seed <= dataSets; seed++) {
    const start = performance.now();
    const { bestGain, foundGain, isOptimal, capBinds } = await programContest(seed, 15);
    const state = `${isOptimal ? 'solved' : 'not solved'} in ${((performance.now() - start) / 1000).toFixed(0)} s`;
    yield {
      work: `Town ${seed}${capBinds ? ', where the cap binds' : ''}`,
      measured: `${percent(foundGain / bestGain)} of the best gain; ${state}`,
    };
  }
}
