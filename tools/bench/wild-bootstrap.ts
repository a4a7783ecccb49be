// How often tests at 5% reject a true null, with few clusters of unequal size.
import { percent } from '@modeshare/diagnostics';
import { factorOf, fitLinear, wildBootstrap } from '@modeshare/econometrics';
import { normal, seededRandom } from '@modeshare/numerics';
import type { Row } from './measure.js';

const WORLDS = 2000;
const PERIODS = 10;

export function* wildBootstrapSize(): Iterable<Row> {
  for (const clusters of [6, 8, 10, 12]) {
    const random = seededRandom(clusters);
    let [analytic, wild] = [0, 0];
    for (let seed = 0; seed < WORLDS; seed++) {
      // Each cluster has one to four units, which share persistent shocks to x and to y.
      const rows = Array.from({ length: clusters }, (_, cluster) => {
        let [x, y] = [normal(random), normal(random)];
        return Array.from({ length: PERIODS }, (_, t) => {
          [x, y] = [0.8 * x + 0.6 * normal(random), 0.8 * y + 0.6 * normal(random)];
          return Array.from({ length: 1 + (cluster % 4) }, () => ({
            cluster,
            t,
            x: x + 0.5 * normal(random),
            y: y + Math.abs(x) * normal(random),
          }));
        });
      }).flat(2);
      const column = (name: keyof (typeof rows)[number]): Float64Array => Float64Array.from(rows, (row) => row[name]);
      const effects = [factorOf('cluster', column('cluster')), factorOf('t', column('t'))];
      const model = { outcome: column('y'), regressors: { x: column('x') }, effects, errors: [effects[0]] };
      analytic += Number(fitLinear(model).coefficients['x'].pValue <= 0.05);
      const { coefficients } = wildBootstrap(model, { draws: 399, seed, names: ['x'], combinations: [] });
      wild += Number(coefficients['x'].pValue <= 0.05);
    }
    yield {
      work: `Rejections of a true null at 5%, ${clusters} clusters, ${WORLDS} generated panels`,
      measured: `wild bootstrap ${percent(wild / WORLDS)}; clustered t ${percent(analytic / WORLDS)}`,
      target: '2% to 10%',
      met: wild >= 0.02 * WORLDS && wild <= 0.1 * WORLDS,
    };
  }
}
