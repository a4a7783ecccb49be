import { subscribe, isRefusal } from '@modeshare/bus';
import { Latest, messageOf } from '@modeshare/service';
import { CHANGES } from '../data/datasets.js';
import type { Gateway } from '../gateway.js';

/** Word of a change may be lost, so every study is also looked at this often. */
const LOOK_EVERY_MS = 5000;

/** Answered by every gateway that keeps studies up to date. */
export const KEEPERS = 'modeshare.gateways';

/** Keeps every registered study up to date, until the gateway stops. */
export async function keepFresh({ bus, registry, monitor, stopping }: Gateway): Promise<void> {
  const changes = new Latest<true>();
  const stops = [subscribe(bus, CHANGES, () => changes.set(true)), subscribe(bus, KEEPERS, (_, answer) => answer())];
  const troubles = new Map<string, string>();
  const complain = (study: string, error: unknown): void => {
    if (stopping.aborted || troubles.get(study) === messageOf(error)) return;
    troubles.set(study, messageOf(error));
    monitor.log(isRefusal(error, 'not-found') ? 'info' : 'warn', 'A study cannot run yet', {
      study,
      error: messageOf(error),
    });
  };

  while (!stopping.aborted) {
    let pauseMs = LOOK_EVERY_MS;
    for (const name of await registry.names().catch(() => [])) {
      try {
        const { lookAgainMs = Infinity } = await registry.advance(name, 'due');
        pauseMs = Math.min(pauseMs, lookAgainMs);
        troubles.delete(name);
      } catch (error) {
        complain(name, error);
      }
    }
    await changes.next(pauseMs, stopping);
  }
  stops.forEach((stop) => stop());
}
