import { unescape } from 'node:querystring';
import { publishEvent, readInbox, type InboxMessage } from '@modeshare/bus';
import { assertInput, InputError } from '@modeshare/diagnostics';
import { messageOf, outcomeOf, traceContextIn } from '@modeshare/service';
import { upload } from '../data/upload.js';
import type { Gateway } from '../gateway.js';

const TYPES: Partial<Record<string, { append: boolean }>> = {
  'modeshare.dataset.replace': { append: false },
  'modeshare.dataset.append': { append: true },
};

interface CloudEvent {
  attributes: Partial<Record<string, unknown>>;
  data: Uint8Array;
}

/** Takes in the data that CloudEvents bring to `modeshare.inbox`. An event carries its bytes, never a path or a URL. */
export function followInbox(gateway: Gateway): Promise<void> {
  const { monitor, stopping } = gateway;
  const onError = (error: unknown): void =>
    monitor.log('warn', 'The inbox could not be read', { error: messageOf(error) });
  return readInbox(gateway.bus, (message) => takeIn(gateway, message), { stopping, onError });
}

async function takeIn(gateway: Gateway, message: InboxMessage): Promise<void> {
  const { end } = gateway.monitor.begin(
    'arrival',
    'nats',
    traceContextIn((name) => message.headers[name]),
  );
  // Stores hold hashes of these keys, so their wording is fixed.
  const key = `letter ${message.number}`;
  let name = '';
  try {
    const { attributes, data } = cloudEventIn(message);
    const { id, source, type, subject, filename = subject } = attributes;
    assertInput(typeof subject === 'string', 'The event\'s "subject" must name a dataset.');
    name = subject.slice(0, 201).toWellFormed();
    assertInput(typeof filename === 'string', 'The event\'s "filename" must be text.');
    const how = typeof type === 'string' && Object.hasOwn(TYPES, type) && TYPES[type];
    assertInput(how, `The event's "type" must be ${Object.keys(TYPES).join(' or ')}.`);
    assertInput(data.length > 0, 'The event must carry the file itself, as text in "data" or in "data_base64".');
    const files = [{ name: filename.toWellFormed().replace(/[/\\]/g, '_'), artifact: await upload(gateway, [data]) }];
    const delivery = typeof id === 'string' && typeof source === 'string' ? `${source} ${id}` : key;
    const { added, version } = await gateway.datasets.put({ name, files, ...how, via: 'nats', delivery });
    end(added ? 'added' : 'unchanged', { dataset: name, version });
  } catch (error) {
    end(outcomeOf(error), { dataset: name, error: messageOf(error) });
    if (!['bad-input', 'too-large'].includes(outcomeOf(error))) throw error;
    const data = { dataset: name, via: 'nats', rejection: messageOf(error) };
    await publishEvent(gateway.bus, 'dataset.rejected', {
      service: 'gateway',
      subject: name,
      key,
      data,
    });
  }
}

/** In binary mode, with the attributes as "ce-" headers; or structured, as JSON. */
function cloudEventIn({ headers, data }: InboxMessage): CloudEvent {
  if (headers['ce-specversion']) {
    const attribute = (name: string): string | undefined => unescape(headers[`ce-${name}`] ?? '') || undefined;
    return {
      attributes: Object.fromEntries(
        ['id', 'source', 'type', 'subject', 'filename'].map((name) => [name, attribute(name)]),
      ),
      data,
    };
  }
  try {
    const event = Object(JSON.parse(Buffer.from(data).toString()));
    const [text, encoding] =
      typeof event.data === 'string' ? ([event.data, 'utf8'] as const) : ([event.data_base64, 'base64'] as const);
    return { attributes: event, data: Buffer.from(typeof text === 'string' ? text : '', encoding) };
  } catch {
    throw new InputError('The message is no CloudEvent: it is not JSON, and has no "ce-specversion" header.');
  }
}
