import type * as rpc from '@modeshare/contracts';
import * as inputs from '@modeshare/city-inputs';
import type { Zone } from '@modeshare/city';
import type { Step } from '@modeshare/service';
import { check, filesOf, read, zoneIds } from './source.js';

const MORNING = { fromHour: 7, toHour: 10 };

export const readCounts: Step<rpc.ReadCountsRequest, rpc.ReadCountsResponse> = {
  check,
  async run({ source, peak = MORNING }, context) {
    const counts = await read(source, context, (files, options) => inputs.readCounts(files, options, peak));
    return { counts: await context.store.write(counts) };
  },
};

export const readTimes: Step<rpc.ReadTimesRequest, rpc.ReadTimesResponse> = {
  check,
  async run({ source, routes, peak = MORNING }, context) {
    const layer = await filesOf(routes, context);
    const drives = await read(source, context, (files, options) => inputs.readTimes(files, options, peak, layer));
    return { drives: await context.store.write(drives) };
  },
};

export const readRides: Step<rpc.ReadRidesRequest, rpc.ReadRidesResponse> = {
  check,
  async run({ source, peak = MORNING }, context) {
    const rides = await read(source, context, (files, options) => inputs.readRides(files, options, peak));
    return { rides: await context.store.write(rides) };
  },
};

export const readTransitTimes: Step<rpc.ReadTransitTimesRequest, rpc.ReadTransitTimesResponse> = {
  check,
  async run({ source, peak = MORNING, ...request }, context) {
    const zones = await context.store.read<Zone[]>(request.zones);
    const times = await read(source, context, (files) => inputs.readTransitTimes(files, zones, peak));
    return { times: await context.store.write(times) };
  },
};

export const readWidths: Step<rpc.ReadWidthsRequest, rpc.ReadWidthsResponse> = {
  check,
  async run({ source }, context) {
    return { widths: await context.store.write(await read(source, context, inputs.readWidths)) };
  },
};

export const readTraits: Step<rpc.ReadTraitsRequest, rpc.ReadTraitsResponse> = {
  check,
  async run({ source, trips }, context) {
    const ids = await zoneIds(trips, context);
    const traits = await read(source, context, (files, options) => inputs.readZoneTraits(files, options, ids));
    return { traits: await context.store.write(traits) };
  },
};

export const readAttributes: Step<rpc.ReadAttributesRequest, rpc.ReadAttributesResponse> = {
  check,
  async run({ source, trips, names }, context) {
    const ids = await zoneIds(trips, context);
    const attributes = await read(source, context, (files, options) =>
      inputs.readZoneAttributes(files, options, ids, names),
    );
    return { attributes: await context.store.write(attributes) };
  },
};

export const readElevations: Step<rpc.ReadElevationsRequest, rpc.ReadElevationsResponse> = {
  check,
  async run({ source }, context) {
    return { elevations: await context.store.write(await read(source, context, inputs.readElevations)) };
  },
};
