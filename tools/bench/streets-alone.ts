import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import type { PlanSummary } from '@modeshare/contracts';
import { count, percent } from '@modeshare/diagnostics';
import { inScratchFolder, modeshare, type Measured, type Options, type Row } from './measure.js';
import { planBristol } from './planning.js';

const LEAST_SHARE = 0.7;
const LIMITS = ['--budget', '25km', '--max-delay', '10%'];

const gainOf = ({ summary }: Measured<PlanSummary>): number =>
  Math.round(summary.after.cyclists - summary.before.cyclists);

function described(run: Measured<PlanSummary>): string {
  const { before, routes = [] } = run.summary;
  const plan = `${routes.length} routes, ${count(gainOf(run))} new cyclists on ${count(Math.round(before.cyclists))}`;
  return `${run.wallSeconds.toFixed(0)} s, ${run.peakGb.toFixed(2)} GB; ${plan}`;
}

/** Plans with no table of trips. Bristol's is then judged with the census's. */
export function streetsAlone({ data }: Options): Row[] {
  const flags = (city: string, files: Record<string, string>): string[] =>
    Object.entries(files).flatMap(([flag, name]) => [`--${flag}`, join(data, 'cities', city, name)]);
  const run = (...args: string[]): Measured<PlanSummary> => inScratchFolder((folder) => modeshare(folder, args));

  const knew = run(...planBristol(data));
  const geometric = knew.summary.frontier?.[0].practices?.find(({ method }) => method === 'geometric');
  const network = flags('bristol', { network: 'bristol.osm.pbf' });
  const [alone, judged] = inScratchFolder((folder) => {
    const planned = modeshare<PlanSummary>(folder, ['plan', ...network, ...LIMITS]);
    copyFileSync(join(folder, 'out/plan.geojson'), join(folder, 'lanes.geojson'));
    const census = flags('bristol', { zones: 'zones.geojson', od: 'od.csv' });
    return [planned, modeshare<PlanSummary>(folder, ['evaluate', ...network, ...census, '--lanes', 'lanes.geojson'])];
  });
  const portoAlegre = flags('porto-alegre', {
    network: 'poa_osm.pbf',
    population: 'poa_hexgrid.csv',
    elevations: 'poa_elevation.tif',
    transit: 'poa_eptc.zip',
  });
  const share = gainOf(judged) / gainOf(knew);
  return [
    { work: "Bristol, 25 km, with the census's trips", measured: described(knew) },
    { work: 'Bristol, 25 km, from its streets alone', measured: described(alone) },
    {
      work: "That plan, judged with the census's trips",
      measured: `${count(gainOf(judged))} new cyclists, ${percent(share)} of the first; worst delay ${percent(judged.summary.worstDelay)}`,
      target: percent(LEAST_SHARE),
      met: share >= LEAST_SHARE,
    },
    {
      work: 'The geometric network, judged alike',
      measured: `${count(Math.round(geometric?.newCyclists ?? NaN))} new cyclists`,
      target: 'fewer',
      met: gainOf(judged) > (geometric?.newCyclists ?? Infinity),
    },
    {
      work: 'Porto Alegre, £10m, with its grid, heights and buses',
      measured: described(run('plan', ...portoAlegre, '--budget', '£10m')),
    },
    {
      work: 'Burnley, £10m, from its streets alone',
      measured: described(run('plan', ...flags('burnley', { network: 'burnley.osm.pbf' }), '--budget', '£10m')),
    },
  ];
}
