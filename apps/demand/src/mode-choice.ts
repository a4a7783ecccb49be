import * as bikeLanes from '@modeshare/bike-lanes';
import type { EstimateModeChoiceRequest, EstimateModeChoiceResponse, ModeChoiceFigures } from '@modeshare/contracts';
import { assertInput } from '@modeshare/diagnostics';
import { FAMILIES } from '@modeshare/mode-choice';
import type { Step } from '@modeshare/service';

export const estimateModeChoice: Step<EstimateModeChoiceRequest, EstimateModeChoiceResponse> = {
  check({ instruments }) {
    assertInput(['', ...FAMILIES].includes(instruments), `The instruments must be one of ${FAMILIES.join(', ')}.`);
  },

  async run(request, { store, notify }) {
    const { estimates, figures, notices } = bikeLanes.estimateModeChoice(await store.read(request.model), {
      traits: await store.readIfGiven(request.traits),
      elevations: await store.readIfGiven(request.elevations),
      instruments: FAMILIES.find((family) => family === request.instruments),
    });
    if (!request.quiet) notify(notices);
    return { estimates: await store.write(estimates), report: await store.write(figures satisfies ModeChoiceFigures) };
  },
};
