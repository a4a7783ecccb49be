import type * as rpc from '@modeshare/contracts';
import * as inputs from '@modeshare/price-inputs';
import { PERIOD_UNITS } from '@modeshare/calendar';
import type { Step } from '@modeshare/service';
import { check, read } from './source.js';

export const readSales: Step<rpc.ReadSalesRequest, rpc.ReadSalesResponse> = {
  check,
  async run({ source, characteristics, pricing, period }, context) {
    const hints = { characteristics, pricing, period: PERIOD_UNITS.find((unit) => unit === period) };
    return {
      sales: await context.store.write(
        await read(source, context, (files, options) => inputs.readSales(files, options, hints)),
      ),
    };
  },
};

export const readPublished: Step<rpc.ReadPublishedRequest, rpc.ReadPublishedResponse> = {
  check,
  async run({ source, methods }, context) {
    return {
      published: await context.store.write(
        await read(source, context, (files, options) => inputs.readPublished(files, options, methods)),
      ),
    };
  },
};
