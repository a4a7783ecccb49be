import { readFolder } from './arrivals/folder.js';
import { followInbox } from './arrivals/inbox.js';
import { pollFeed } from './arrivals/url.js';
import type { Gateway } from './gateway.js';
import { keepFresh } from './registry/keep-fresh.js';
import type { GatewayOptions } from './start-gateway.js';

export { httpApi } from './http/api.js';

/** Starts what a gateway does unasked. Settles once it is stopping and has handed its runs back. */
export function startBackgroundWork(gateway: Gateway, { watch, feeds = [] }: GatewayOptions): Promise<void> {
  void keepFresh(gateway);
  void followInbox(gateway);
  if (watch) void readFolder(gateway, watch);
  for (const feed of feeds) void pollFeed(gateway, feed);
  return gateway.runner.serve();
}
