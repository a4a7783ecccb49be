import { randomUUID } from 'node:crypto';
import { headers } from '@nats-io/transport-node';
import type { Bus } from './bus.js';

type EventName = 'dataset.updated' | 'job.finished' | 'run.finished';

/** Publishes a CloudEvent 1.0, in structured JSON, on `modeshare.events.<name>`. */
export async function publishEvent(
  bus: Bus,
  name: EventName,
  { service, subject, data }: { service: string; subject: string; data: unknown },
): Promise<void> {
  const event = {
    specversion: '1.0',
    id: randomUUID(),
    type: `modeshare.${name}`,
    source: `/modeshare/${service}`,
    subject,
    time: new Date().toISOString(),
    datacontenttype: 'application/json',
    data,
  };
  const header = headers();
  header.set('Content-Type', 'application/cloudevents+json');
  await bus.jetStream.publish(`modeshare.events.${name}`, JSON.stringify(event), { headers: header });
}
