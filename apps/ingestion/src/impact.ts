import { readWeather } from '@modeshare/bike-share-inputs';
import { assertInput } from '@modeshare/diagnostics';
import type { ImpactPanel } from '@modeshare/impact';
import * as inputs from '@modeshare/panel-inputs';
import type { Artifact } from '@modeshare/service';
import { MINUTE_MS } from '@modeshare/tables';
import { readerStep } from './source.js';

type PanelRequest = Omit<inputs.PanelRequest, 'openings'> & { openings?: Artifact<inputs.Openings> };

export const readOpenings = readerStep(inputs.readOpenings);

export const readImpactPanel = readerStep(async (files, options, request: PanelRequest, store) =>
  inputs.readImpactPanel(files, options, {
    ...request,
    openings: request.openings && (await store.read(request.openings)),
  }),
);

export const readPanelWeather = readerStep(
  async (files, options, { panel }: { panel: Artifact<ImpactPanel> }, store) => {
    const { periods } = await store.read(panel);
    assertInput(
      !Number.isNaN(periods[0].start),
      'The periods are numbers, so weather cannot be matched to them. Give dates, or put the weather in --controls.',
    );
    const times = [...periods.map(({ start }) => start), periods[periods.length - 1].end - MINUTE_MS];
    const minute = Float64Array.from(times, (ms) => ms / MINUTE_MS);
    return readWeather(files, options, { minute, localMinute: minute });
  },
);
