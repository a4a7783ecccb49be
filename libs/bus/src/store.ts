import { DiscardPolicy, RetentionPolicy } from '@nats-io/jetstream';
import { Kvm } from '@nats-io/kv';
import { Objm } from '@nats-io/obj';
import type { Bus } from './bus.js';

/** Raise it, and add a migration to `prepareStore`, when a stored record or its place changes incompatibly. */
export const STORE_FORMAT = 1;

export const ARTIFACT_BUCKET = 'modeshare-artifacts';
export const WORK_STREAM = 'modeshare-work';
const RECORD_KINDS = ['datasets', 'jobs', 'runs'] as const;
export type RecordKind = (typeof RECORD_KINDS)[number];

const DAY_NS = 24 * 60 * 60 * 1e9;

/** Creates what is missing of the store. Any number of processes may do so at once. */
export async function prepareStore(bus: Bus): Promise<void> {
  const buckets = new Kvm(bus.jetStream);
  const meta = await buckets.create('modeshare-meta');
  const format = (await meta.get('format'))?.string();
  if (format === String(STORE_FORMAT)) return;
  if (format !== undefined) {
    throw new Error(`The store has format ${format}, and this Modeshare reads format ${STORE_FORMAT}. Upgrade it.`);
  }

  const { streams } = await bus.jetStream.jetstreamManager();
  await new Objm(bus.jetStream).create(ARTIFACT_BUCKET);
  for (const kind of RECORD_KINDS) await buckets.create(`modeshare-${kind}`);
  await streams.add({ name: 'modeshare-events', subjects: ['modeshare.events.>'], max_age: 30 * DAY_NS });
  await streams.add({
    name: WORK_STREAM,
    subjects: ['modeshare.work.>'],
    retention: RetentionPolicy.Workqueue,
    max_age: 7 * DAY_NS,
    // Each job has a subject of its own, so it cannot be queued twice.
    max_msgs_per_subject: 1,
    discard: DiscardPolicy.New,
    discard_new_per_subject: true,
  });
  await meta.put('format', String(STORE_FORMAT));
}
