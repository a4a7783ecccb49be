import { RegressSettings, type RegressReport, type RegressRequest, type RegressResponse } from '@modeshare/contracts';
import { fitRegression, parseRegression, type Coefficient, type Frame } from '@modeshare/econometrics';
import type { Step } from '@modeshare/service';
import { regressFigures } from './regress-figures.js';

export const regress: Step<RegressRequest, RegressResponse> = {
  check({ settings = RegressSettings.create() }) {
    parseRegression(settings);
  },

  async run({ settings = RegressSettings.create(), columns }, { store, notify }) {
    const regression = parseRegression(settings);
    const frame = await store.read<Frame>(columns);
    const fit = fitRegression(frame, regression);
    notify(fit.notices);
    const column = (key: keyof Coefficient): Float64Array =>
      Float64Array.from(fit.names, (name) => fit.coefficients[name][key]);
    const figures = { formula: settings.formula, rowsInFile: frame.rows, ...regressFigures(regression, fit) };
    return {
      coefficients: await store.writeTable({
        term: fit.names,
        estimate: column('estimate'),
        std_error: column('stdError'),
        statistic: column('statistic'),
        p_value: column('pValue'),
        lower_95: column('lower'),
        upper_95: column('upper'),
      }),
      report: await store.write({ kind: 'regress', figures } satisfies RegressReport),
    };
  },
};
