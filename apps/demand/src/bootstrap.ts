import { RegressSettings } from '@modeshare/contracts';
import type * as rpc from '@modeshare/contracts';
import {
  bootstrapDraw,
  checkBootstrap,
  parseRegression,
  summariseDraws,
  type Draw,
  type Frame,
} from '@modeshare/econometrics';
import type { Step } from '@modeshare/service';

function check({ settings = RegressSettings.create() }: { settings?: RegressSettings }): void {
  checkBootstrap(parseRegression(settings));
}

/** It stores nothing and gives no notices, since there may be 100,000 of it. */
export const drawBootstrap: Step<rpc.DrawBootstrapRequest, rpc.DrawBootstrapResponse> = {
  check,
  async run({ columns, settings = RegressSettings.create(), seed, draw }, { store }) {
    return bootstrapDraw(await store.read<Frame>(columns), parseRegression(settings), seed, draw);
  },
};

export const gatherBootstrap: Step<rpc.GatherBootstrapRequest, rpc.GatherBootstrapResponse> = {
  check,
  async run({ settings = RegressSettings.create(), ...artifacts }, { store, notify }) {
    const regression = parseRegression(settings);
    const table = await store.readTable<{ term: string[] }>(artifacts.coefficients);
    const report = await store.read<rpc.RegressReport>(artifacts.report);
    const draws = await store.read<Draw[]>(artifacts.draws);
    const { notices, ...bootstrap } = summariseDraws(regression, table.term, draws);
    notify(notices);
    const column = (key: 'stdError' | 'lower' | 'upper'): Float64Array =>
      Float64Array.from(table.term, (name) => bootstrap.coefficients[name][key]);
    return {
      coefficients: await store.writeTable({
        ...table,
        bootstrap_std_error: column('stdError'),
        bootstrap_lower_95: column('lower'),
        bootstrap_upper_95: column('upper'),
      }),
      report: await store.write({ ...report, figures: { ...report.figures, bootstrap } } satisfies rpc.RegressReport),
    };
  },
};
