import { headers } from '@nats-io/transport-node';
import type { Bus } from './bus.js';
import { sha256 } from './hash.js';
import { persist } from './persist.js';

type EventName = 'dataset.updated' | 'dataset.rejected' | 'feed.failed' | 'job.finished' | 'run.finished';

interface Occurrence {
  service: string;
  subject: string;
  /** Tells it from the subject's other events of this name. One that is published again keeps its id. */
  key: string;
  data: unknown;
}

/** Publishes a CloudEvent 1.0, in structured JSON, on `modeshare.events.<name>`. */
export async function publishEvent(
  bus: Bus,
  name: EventName,
  { service, subject, key, data }: Occurrence,
): Promise<void> {
  const event = {
    specversion: '1.0',
    id: sha256(JSON.stringify([name, subject, key])).slice(0, 32),
    type: `modeshare.${name}`,
    source: `/modeshare/${service}`,
    subject: subject || undefined,
    time: new Date().toISOString(),
    datacontenttype: 'application/json',
    data,
  };
  const header = headers();
  header.set('Content-Type', 'application/cloudevents+json');
  const options = { headers: header, msgID: event.id };
  await persist(bus, () => bus.jetStream.publish(`modeshare.events.${name}`, JSON.stringify(event), options));
}
