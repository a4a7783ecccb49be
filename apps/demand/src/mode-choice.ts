import * as bikeLanes from '@modeshare/bike-lanes';
import type { ZoneTraits } from '@modeshare/city';
import type { ModeChoiceFigures } from '@modeshare/contracts';
import { INSTRUMENT_FAMILIES } from '@modeshare/mode-choice';
import { step, type Artifact } from '@modeshare/service';

interface Request {
  model: Artifact<bikeLanes.Model>;
  traits?: Artifact<ZoneTraits>;
  /** Without it, each family that the data allow. */
  instruments?: (typeof INSTRUMENT_FAMILIES)[number];
  /** Nothing is then said of it but the options that it left unused. */
  isForComparison?: boolean;
}

export const estimateModeChoice = step(async (request: Request, { store, notify }) => {
  const { estimates, figures, notices } = bikeLanes.estimateModeChoice(await store.read(request.model), {
    traits: await store.read(request.traits),
    instruments: request.instruments,
  });
  notify(notices.filter(({ option }) => option || !request.isForComparison));
  return { estimates: await store.write(estimates), figures: await store.write<ModeChoiceFigures>(figures) };
});
