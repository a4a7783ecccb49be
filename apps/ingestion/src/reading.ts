import type * as rpc from '@modeshare/contracts';
import * as inputs from '@modeshare/city-inputs';
import * as inspection from '@modeshare/inspect';
import { splitIntoStreets } from '@modeshare/city';
import type { Step } from '@modeshare/service';
import { readFrame } from './frame.js';
import { check, checkFiles, filesOf, read, zoneIds } from './source.js';

export const readStreets: Step<rpc.ReadStreetsRequest, rpc.ReadStreetsResponse> = {
  check,
  async run({ source }, context) {
    const { ways, attribution, hasZones = false } = await read(source, context, inputs.readWays);
    return { streets: await context.store.write(splitIntoStreets(ways)), attribution, hasZones };
  },
};

export const readLinks: Step<rpc.ReadLinksRequest, rpc.ReadLinksResponse> = {
  check,
  async run({ source }, context) {
    const { store, notify } = context;
    const { value, notices, zoneNodes } = await inputs.readLinks(await filesOf(source, context), source?.options ?? {});
    notify(notices);
    return {
      links: await store.writeTable(value),
      zoneNodes: zoneNodes.length > 0 ? await store.write(zoneNodes) : '',
    };
  },
};

export const readTrips: Step<rpc.ReadTripsRequest, rpc.ReadTripsResponse> = {
  check,
  async run({ source }, context) {
    return { trips: await context.store.writeTable(await read(source, context, inputs.readTrips)) };
  },
};

export const readOrigins: Step<rpc.ReadOriginsRequest, rpc.ReadOriginsResponse> = {
  check,
  async run({ source, areZones }, context) {
    const trips = await read(source, context, areZones ? inputs.readZoneOrigins : inputs.readOrigins);
    return { trips: await context.store.writeTable(trips) };
  },
};

export const readZones: Step<rpc.ReadZonesRequest, rpc.ReadZonesResponse> = {
  check,
  async run({ source, trips }, context) {
    const ids = await zoneIds(trips, context);
    const zones = await read(source, context, (files, options) => inputs.readZones(files, options, ids));
    return { zones: await context.store.write(zones) };
  },
};

export const readLines: Step<rpc.ReadLinesRequest, rpc.ReadLinesResponse> = {
  check,
  async run({ source, areProjects }, context) {
    return {
      lines: await context.store.write(
        await read(source, context, (files, options) => inputs.readLines(files, options, areProjects)),
      ),
    };
  },
};

export const readExistingLanes: Step<rpc.ReadExistingLanesRequest, rpc.ReadExistingLanesResponse> = {
  check,
  async run({ source }, context) {
    return { lanes: await context.store.write(await read(source, context, inputs.readExistingLanes)) };
  },
};

export const readColumns: Step<rpc.ReadColumnsRequest, rpc.ReadColumnsResponse> = {
  // Its roles are the user's own names.
  check: checkFiles,
  async run({ source, ...wanted }, context) {
    const frame = await read(source, context, (files, options) => readFrame(files, wanted, options));
    return { columns: await context.store.write(frame) };
  },
};

export const inspect: Step<rpc.InspectRequest, rpc.InspectResponse> = {
  check,
  async run({ source, kind }, context) {
    return {
      inspection: await context.store.write(
        await read(source, context, (files, options) => inspection.inspect(files, options, kind)),
      ),
    };
  },
};
