import { join } from 'node:path';
import { contest, shortfall } from '../validation/enumeration.js';
import { inScratchFolder, median, modeshare, type Measured, type Options, type Row } from './measure.js';

const SMALL_CITIES = 200;

export function planning({ data, repeats }: Options): Row[] {
  const bristol = (name: string): string => join(data, 'cities/bristol', name);
  const plan = ['plan', '--network', bristol('bristol.osm.pbf'), '--zones', bristol('zones.geojson')];
  plan.push('--od', bristol('od.csv'), '--budget', '25km', '--max-delay', '10%');

  const firstAndAgain = (work: string, args: string[], seconds: number): Row[] =>
    inScratchFolder((folder) => {
      const first = modeshare(folder, args);
      const again = median(Array.from({ length: repeats }, () => modeshare(folder, args).wallSeconds));
      return [
        timed(work, first, seconds),
        { work: `${work}, with every job done`, measured: `${again.toFixed(2)} s`, target: '2 s', met: again <= 2 },
      ];
    });
  return [
    ...firstAndAgain('plan, Bristol', plan, 60),
    ...firstAndAgain('demo --size paper', ['demo', '--size', 'paper'], 30),
  ];
}

export function enumeration(): Row[] {
  const contests = Array.from({ length: SMALL_CITIES }, (_, i) => contest(i + 1));
  const exact = contests.filter((one) => shortfall(one) === 0).length;
  const worst = Math.max(...contests.map(shortfall));
  const broken = contests.filter((one) => !one.keepsLimits || one.boundGain < one.bestGain).length;
  const binding = contests.filter(({ capBinds }) => capBinds).length;
  return [
    {
      work: `the search against every plan, on ${SMALL_CITIES} generated towns (the cap binds in ${binding})`,
      measured: `best plan in ${exact}; worst miss ${(100 * worst).toFixed(2)}%; ${broken} broke a limit or the bound`,
      target: '95%; 1%; 0',
      met: exact >= 0.95 * SMALL_CITIES && worst <= 0.01 && broken === 0,
    },
  ];
}

function timed(work: string, { wallSeconds, peakGb }: Measured<unknown>, seconds: number): Row {
  const measured = `${wallSeconds.toFixed(1)} s, ${peakGb.toFixed(2)} GB`;
  return { work, measured, target: `${seconds} s, 2 GB`, met: wallSeconds <= seconds && peakGb <= 2 };
}
