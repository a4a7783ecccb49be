import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { PlanSummary } from '@modeshare/contracts';
import { count, percent } from '@modeshare/diagnostics';
import { sum } from '@modeshare/numerics';
import { inScratchFolder, modeshare, type Measured, type Options, type Row } from './measure.js';
import { planBristol } from './planning.js';

const [LEAST_SHARED, LONG_EFFORT] = [0.85, 100];

interface Planned extends Measured<PlanSummary> {
  /** The metres of new lane on each street, by its id. */
  lanes: Map<string, number>;
}

function planned(folder: string, args: string[]): Planned {
  const run = modeshare<PlanSummary>(folder, args);
  const features: { properties: { street: string; length_m: number } }[] = JSON.parse(
    readFileSync(join(folder, 'out/plan.geojson'), 'utf8'),
  ).features;
  const laned = features.map(({ properties }) => properties).filter(({ length_m }) => length_m > 0);
  return { ...run, lanes: new Map(laned.map(({ street, length_m }) => [street, length_m])) };
}

const gainOf = ({ summary }: Planned): number => summary.after.cyclists - summary.before.cyclists;

/** Of the longer plan's new lanes. */
function shared(one: Planned, other: Planned): number {
  const both = sum([...one.lanes].map(([street, lengthM]) => (other.lanes.has(street) ? lengthM : 0)));
  return both / Math.max(...[one, other].map(({ lanes }) => sum([...lanes.values()])));
}

/** Bristol's plan beside other methods, other samples of journeys, and a far longer search. */
export function routes({ data }: Options): Row[] {
  return inScratchFolder((folder) => {
    const bristol = (...more: string[]): Planned => planned(folder, [...planBristol(data), '--phases', '1', ...more]);
    const first = bristol();
    const [{ benchmarks = [], practices = [] } = {}] = first.summary.frontier ?? [];
    const others = [...benchmarks, ...practices];
    const beside = (work: string, other: Planned): Row => ({
      work,
      measured: `${count(Math.round(gainOf(other)))} new cyclists; shares ${percent(shared(first, other))}`,
      target: percent(LEAST_SHARED),
      met: shared(first, other) >= LEAST_SHARED,
    });
    const variants = [
      ['--seed', '2'],
      ['--seed', '3'],
      ['--seed', '4', '--assume', 'pointsPerZone=3'],
    ];
    const rows = variants.map((flags) => beside(flags.join(' '), bristol(...flags)));
    const long = bristol('--effort', String(LONG_EFFORT));
    return [
      {
        work: 'The plan, and the other methods',
        measured: [
          `${first.summary.routes?.length} routes, ${count(Math.round(gainOf(first)))}`,
          ...others.map(
            ({ method, newCyclists, keepsLimits }) =>
              `${method} ${count(Math.round(newCyclists))}${keepsLimits ? '' : ' (over)'}`,
          ),
        ].join('; '),
        target: 'none better',
        met: others.every(({ keepsLimits, newCyclists }) => !keepsLimits || newCyclists <= gainOf(first)),
      },
      ...rows,
      {
        ...beside(`--effort ${LONG_EFFORT}`, long),
        target: 'at most 1% better',
        met: gainOf(first) >= 0.99 * gainOf(long),
      },
    ];
  });
}

/** The same command on each of the `--cities`. */
export function* growth({ cities = [] }: Options): Iterable<Row> {
  let unit: number | undefined;
  for (const city of cities) {
    const files = Object.entries({ network: 'streets.geojson', zones: 'zones.geojson', od: 'od.csv' }).flatMap(
      ([flag, name]) => [`--${flag}`, join(city, name)],
    );
    const run = inScratchFolder((folder) =>
      planned(folder, ['plan', ...files, '--budget', '25km', '--max-delay', '10%']),
    );
    const { network, routes: own = [] } = run.summary;
    unit ??= run.wallSeconds;
    yield {
      work: `${basename(city)}: ${count(network.streets)} streets, ${count(network.pairs)} pairs`,
      measured: `${run.wallSeconds.toFixed(0)} s (× ${(run.wallSeconds / unit).toFixed(1)}), ${run.peakGb.toFixed(2)} GB; ${own.length} routes, ${count(Math.round(gainOf(run)))} new cyclists`,
    };
  }
}
