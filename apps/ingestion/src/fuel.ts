import type * as rpc from '@modeshare/contracts';
import * as inputs from '@modeshare/fuel-inputs';
import type { Step } from '@modeshare/service';
import { check, read } from './source.js';

export const readUse: Step<rpc.ReadUseRequest, rpc.ReadUseResponse> = {
  check,
  async run({ source }, context) {
    return { panels: await context.store.write(await read(source, context, inputs.readUse)) };
  },
};

export const readSeries: Step<rpc.ReadSeriesRequest, rpc.ReadSeriesResponse> = {
  check,
  async run({ source, names }, context) {
    return {
      series: await context.store.write(
        await read(source, context, (files, options) => inputs.readSeries(files, options, names)),
      ),
    };
  },
};

export const readFuelRoutes: Step<rpc.ReadFuelRoutesRequest, rpc.ReadFuelRoutesResponse> = {
  check,
  async run({ source }, context) {
    return { routes: await context.store.write(await read(source, context, inputs.readFuelRoutes)) };
  },
};

export const readRouteUnits: Step<rpc.ReadRouteUnitsRequest, rpc.ReadRouteUnitsResponse> = {
  check,
  async run({ source }, context) {
    return { units: await context.store.write(await read(source, context, inputs.readRouteUnits)) };
  },
};

export const readStayers: Step<rpc.ReadStayersRequest, rpc.ReadStayersResponse> = {
  check,
  async run({ source }, context) {
    return { stayers: await context.store.write(await read(source, context, inputs.readStayers)) };
  },
};
