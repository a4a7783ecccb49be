import { assertInput, noEffect, someOf } from '@modeshare/diagnostics';
import { weekOf, type FileSummary, type RecordKind, type RideRecords, type RideZone } from '@modeshare/ride-hail';
import type { Artifact } from '@modeshare/service';
import { sameContent, type Source, type WeekOfRecords } from '@modeshare/studies';
import { eachFileOf, type Branch, type Context } from './study.js';

const KINDS = ['trips', 'quotes', 'survey'] as const;

export interface ReadFile {
  kind: RecordKind;
  account: Artifact<FileSummary>;
  weeks: Record<number, Artifact<RideRecords>>;
  rate?: number;
}

interface AboutFiles {
  /** From a FILE, a base number, a licence, a company or a service, to the service's name. */
  services: Record<string, string>;
  sampleRates: Record<string, number>;
  pickupZones?: Record<string, string>;
  zones?: Artifact<RideZone[]>;
}

type Week = WeekOfRecords<Artifact<RideRecords>>;

/** Reads each file of trips or quotes as a job of its own, with what the user says of it. */
export async function readFiles(
  context: Branch & Pick<Context<'ridehail'>, 'study' | 'store' | 'notify'>,
  sources: Partial<Record<RecordKind, Source>>,
  { services, sampleRates, pickupZones = {}, zones }: AboutFiles,
): Promise<ReadFile[]> {
  const files = KINDS.flatMap((kind) =>
    eachFileOf(sources[kind]).map((source) => ({ kind, source, ...source.parts[0][0] })),
  );
  files.forEach(({ kind, name, source }, k) => {
    const twin = files
      .slice(0, k)
      .find((other) => other.kind === kind && sameContent(other.source.parts[0], source.parts[0]));
    assertInput(!twin, `${name} is the same as ${twin?.name}, so its rows would count twice. Give it once.`);
  });
  const names = files.map(({ name }) => name);
  const namesAFile = (pattern: string): boolean => names.some((name) => fits(name, pattern));
  const patterns = [
    ...Object.keys(sampleRates),
    ...Object.keys(pickupZones),
    ...Object.keys(services).filter((key) => /\*|\.\w{2,7}$/.test(key)),
  ];
  // A dataset's files come and go, and a setting may outlive the one that it was for.
  const isFixed = !KINDS.some((kind) => context.study.inputs[kind]?.dataset);
  for (const pattern of isFixed ? patterns : [])
    assertInput(namesAFile(pattern), `No file is called "${pattern}". There are ${someOf(names)}.`);
  for (const [pattern, rate] of Object.entries(sampleRates))
    assertInput(
      rate > 0 && rate <= 1,
      `The sampling rate of ${pattern} is ${rate}. Give a share above 0 and up to 1, such as 0.5%.`,
    );

  const renamed = Object.fromEntries(Object.entries(services).filter(([key]) => !namesAFile(key)));
  context.notify(
    Object.keys(renamed).map((key) => noEffect(`service.${key}`, 'no file, base, company or service has that name')),
  );
  const read = (some: ((typeof files)[number] & { others?: Artifact<RideRecords>[] })[]): Promise<ReadFile[]> =>
    context.fanOut(some, async ({ kind, source, name, others = [] }, { ingestion }) => {
      const [service, origin] = [saidOf(name, services), saidOf(name, pickupZones)];
      const { account, weeks } = await ingestion.readRideRecords({
        source,
        kind,
        zones,
        service,
        origin,
        renamed,
        others,
      });
      return { kind, account, weeks, rate: kind === 'trips' ? saidOf(name, sampleRates) : undefined };
    });
  const alone = await read(files);
  const shared = sharedWeeks(alone, await context.store.readAll(alone.map(({ account }) => account)));
  const overlapping = [...files.keys()].filter((k) => shared[k].length > 0);
  const again = await read(overlapping.map((k) => ({ ...files[k], others: shared[k] })));
  return alone.map((file, k) => again[overlapping.indexOf(k)] ?? file);
}

/** For each file, the weeks of larger files that have one of its services on one of its days. The smaller is read again. */
function sharedWeeks(files: ReadFile[], accounts: FileSummary[]): Artifact<RideRecords>[][] {
  const order = [...files.keys()].sort(
    (a, b) => accounts[b].rows - accounts[a].rows || (files[a].account < files[b].account ? -1 : 1),
  );
  const having = new Map<string, number[]>();
  const shared = files.map(() => new Set<Artifact<RideRecords>>());
  for (const k of order) {
    for (const { name, days } of accounts[k].services) {
      for (const day of days) {
        const key = `${files[k].kind} ${name} ${day}`;
        for (const other of having.get(key) ?? []) shared[k].add(files[other].weeks[weekOf(1440 * day)]);
        having.set(key, [...(having.get(key) ?? []), k]);
      }
    }
  }
  return shared.map((weeks) => [...weeks]);
}

/** In order. Each week's records are in an order that does not depend on that of the files. */
export function weeksOf(files: ReadFile[]): Week[] {
  const samples = (kind: ReadFile['kind'], week: number): Week['trips'] =>
    files
      .flatMap((file) =>
        file.kind === kind && week in file.weeks ? [{ artifact: file.weeks[week], rate: file.rate }] : [],
      )
      .sort((a, b) => (a.artifact < b.artifact ? -1 : 1));
  const weeks = [...new Set(files.flatMap((file) => Object.keys(file.weeks).map(Number)))].sort((a, b) => a - b);
  return weeks.map((week) => ({ week, trips: samples('trips', week), quotes: samples('quotes', week) }));
}

/** By the longest pattern that fits the file. */
function saidOf<T>(name: string, said: Record<string, T>): T | undefined {
  const [best] = Object.keys(said)
    .filter((pattern) => fits(name, pattern))
    .sort((a, b) => b.length - a.length || (a < b ? -1 : 1));
  return best === undefined ? undefined : said[best];
}

/** A * stands for anything. Files are known by their names alone, so a pattern's folders are passed over. */
function fits(name: string, pattern: string): boolean {
  const [first, ...rest] = pattern.slice(Math.max(pattern.lastIndexOf('/'), pattern.lastIndexOf('\\')) + 1).split('*');
  const last = rest.pop();
  if (last === undefined) return name === first;
  let at = name.startsWith(first) ? first.length : -1;
  for (const part of rest) at = at < 0 || !name.includes(part, at) ? -1 : name.indexOf(part, at) + part.length;
  return at >= 0 && name.slice(at).endsWith(last);
}
