import { readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import type { CalibrateSummary, CountFit, PlanSummary } from '@modeshare/contracts';
import { percent } from '@modeshare/diagnostics';
import { mean, median, sum } from '@modeshare/numerics';
import { recoverDiversion } from '../validation/diversion.js';
import { inScratchFolder, modeshare, type Measured, type Options, type Row } from './measure.js';
import { planBristol } from './planning.js';
import { partsOfPage, whileServing } from './serving.js';

const TRIALS = 10;
const CITIES = {
  bristol: {
    network: 'bristol.osm.pbf',
    zones: 'zones.geojson',
    od: 'od.csv',
    widths: 'way_widths_aadt.csv',
    elevations: 'dem.tif',
    counts: 'dft_rawcount_local_authority_id_144_2023.csv',
    times: 'journey_speeds_monthly.csv',
    routes: 'dim-journey-links.geojson',
  },
  'isle-of-wight': {
    network: 'roads.geojson',
    zones: 'zones.geojson',
    od: 'od.csv',
    elevations: 'dem.tif',
    counts: 'dft_aadf_2018.geojson',
  },
  toronto: {
    network: 'arterials.geojson',
    zones: 'zones.geojson',
    od: 'od_work_2016.csv',
    'existing-lanes': 'bikeways.geojson',
    counts: 'junction_counts.csv',
  },
};

const took = ({ wallSeconds, peakGb }: Measured<unknown>): string =>
  `${wallSeconds.toFixed(1)} s, ${peakGb.toFixed(2)} GB`;
const passing = (fit?: CountFit): string =>
  fit
    ? `${percent(fit.passing)} of ${fit.sites} pass, ${percent(fit.gehUnder5)} by GEH, ${percent(fit.passingByDirection ?? fit.passing)} by direction; median GEH ${fit.medianGeh.toFixed(1)}`
    : '';

/** Real cities against their counts and times, and how long Bristol takes. */
export async function* traffic({ data, seed }: Options): AsyncIterable<Row> {
  for (const [city, files] of Object.entries(CITIES)) {
    const flags = Object.entries(files).flatMap(([flag, name]) => [`--${flag}`, join(data, 'cities', city, name)]);
    const columns = 'times' in files ? ['--column', 'speed-mph=avg_speed'] : [];
    const run = inScratchFolder((folder) =>
      modeshare<CalibrateSummary>(folder, ['calibrate', ...flags, ...columns, '--seed', String(seed)]),
    );
    const { prior, fitted, crossValidated, heldOutTimes: times, matrix, cycling } = run.summary.validation ?? {};
    const against = (target: string, met: boolean): Partial<Row> => (city === 'bristol' ? { target, met } : {});
    yield {
      work: `calibrate, ${city}`,
      measured: took(run),
      ...against('120 s, 2 GB', run.wallSeconds <= 120 && run.peakGb <= 2),
    };
    yield {
      work: 'Estimates',
      measured: Object.entries(run.summary.coefficients)
        .map(([name, { estimate, stdError }]) => `${name} ${estimate.toFixed(2)} (${stdError.toFixed(2)})`)
        .join('; '),
    };
    yield { work: 'Before fitting', measured: passing(prior) };
    yield { work: 'Fitted', measured: passing(fitted), ...against('85%', (fitted?.passing ?? 0) >= 0.85) };
    yield {
      work: 'Cross-validated',
      measured: passing(crossValidated),
      ...against('50%', (crossValidated?.passing ?? 0) >= 0.5),
    };
    yield {
      work: `${cycling?.fitted?.sites} counts of cyclists`,
      measured: (['prior', 'fitted', 'crossValidated', 'paper'] as const)
        .map(
          (key) =>
            `${key} ${cycling?.[key]?.rankCorrelation?.toFixed(2)}, × ${cycling?.[key]?.medianFactor.toFixed(1)}`,
        )
        .join('; '),
      ...against('0.65', (cycling?.crossValidated?.rankCorrelation ?? 0) >= 0.65),
    };
    if (matrix)
      yield {
        work: 'The matrix',
        measured: `${percent(matrix.movedShare)} moved; mean trip ${matrix.meanTripKm.prior.toFixed(1)} → ${matrix.meanTripKm.estimated.toFixed(1)} km`,
      };
    if (times)
      yield {
        work: `${times.routes} held-out routes`,
        measured: `${percent(times.passing)} pass; ${percent(times.error)} wrong, and scaled free flow ${percent(times.baselineError)}`,
      };
  }
  yield* whileServing((folder, link) => evaluations(data, folder, link));
}

async function* evaluations(data: string, folder: string, link: URL): AsyncIterable<Row> {
  const plan = planBristol(data);
  modeshare(folder, plan);
  renameSync(join(folder, 'out/plan.geojson'), join(folder, 'lanes.geojson'));
  const evaluate = ['evaluate', ...plan.slice(1, plan.indexOf('--budget')), '--lanes', join(folder, 'lanes.geojson')];
  const first = inScratchFolder((fresh) => modeshare<PlanSummary>(fresh, evaluate));
  yield {
    work: "evaluate, Bristol's plan of 25 km",
    measured: took(first),
    target: '20 s, 1.5 GB',
    met: first.wallSeconds <= 20 && first.peakGb <= 1.5,
  };
  const { before, after, lengthKm, corridors, modeShift } = first.summary;
  const riding = (key: 'cyclistsBefore' | 'cyclistsAfter'): number =>
    sum(corridors.map((one) => one[key] * one.lengthKm));
  const rise = after.cyclists / before.cyclists - 1;
  yield {
    work: 'Its effect',
    measured:
      `cycling +${percent(rise)}, or ${percent(rise / lengthKm)} a km; on its streets × ${(riding('cyclistsAfter') / riding('cyclistsBefore')).toFixed(1)}; ` +
      `${percent((modeShift?.cyclistsFromDriving ?? NaN) / (after.cyclists - before.cyclists))} from driving; elasticity ${modeShift?.drivingTimeElasticity.toFixed(2)}`,
  };

  const { id } = modeshare<PlanSummary>(folder, evaluate).summary.run;
  const { lane, corridor } = partsOfPage(join(folder, 'out/report.html'))[1].body.streets;
  const headers = { authorization: `Bearer ${readFileSync(join(folder, 'home/token'), 'utf8').trim()}` };
  const seconds: number[] = [];
  for (let without = 1; without <= TRIALS; without++) {
    const streetRows = [...lane.keys()].filter((s) => lane[s] === 'new' && corridor[s] !== without);
    const start = performance.now();
    const response = await fetch(new URL('/v1/trials', link), {
      method: 'POST',
      headers: { ...headers, 'content-type': 'application/json' },
      body: JSON.stringify({ id, streetRows }),
    });
    if (!response.ok) throw new Error(await response.text());
    seconds.push((performance.now() - start) / 1000);
  }
  const worst = Math.max(...seconds);
  yield {
    work: `${TRIALS} more schemes of that size, on the loaded city`,
    measured: `median ${median(seconds).toFixed(1)} s, worst ${worst.toFixed(1)} s`,
    target: '2 s',
    met: worst <= 2,
  };
}

/** A closure in generated cities with hidden traffic. */
export function diversion({ dataSets }: Options): Row[] {
  const runs = Array.from({ length: dataSets }, (_, k) => recoverDiversion(101 + k));
  return (['fitted', 'assumed', 'paper'] as const).map((model) => {
    const spread = (key: 'explained' | 'residentialRatio'): string => {
      const values = runs.map((run) => run[model][key]);
      return `${mean(values).toFixed(2)} (${Math.min(...values).toFixed(2)} to ${Math.max(...values).toFixed(2)})`;
    };
    return {
      work: `${dataSets} generated cities, ${model}`,
      measured: `explains ${spread('explained')}; on residential streets ${spread('residentialRatio')} of the truth`,
    };
  });
}
