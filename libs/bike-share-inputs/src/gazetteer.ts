import type { Station } from '@modeshare/bike-share';
import { grouped } from '@modeshare/files';
import { distanceM } from '@modeshare/network';
import { asWhole, headerKey } from '@modeshare/tables';

/** Further than a corrected survey would move a station. */
export const MOVED_M = 100;

/** A station as a file knows it. The id may be a name, and the name empty. */
export type Named = Pick<Station, 'id' | 'name'>;

/** Finds stations by id, and else by name, whatever its case, accents, spacing or punctuation. */
export class Gazetteer {
  private readonly byId = new Map<string, Station>();
  private readonly byAlias = new Map<string, string>();
  private readonly byName = new Map<string, Set<string>>();

  get stations(): Station[] {
    return [...this.byId.values()];
  }

  /** It replaces any of the same id, which is returned. The names of both find it. */
  add(station: Station, alias = ''): Station | undefined {
    const { id, name } = station;
    const before = this.byId.get(id);
    this.byId.set(id, station);
    if (alias) this.byAlias.set(alias, id);
    if (name === before?.name) return before;
    for (const key of nameKeys(name)) this.byName.set(key, (this.byName.get(key) ?? new Set<string>()).add(id));
    return before;
  }

  withId(id: string): Station | undefined {
    return this.byId.get(asWhole(id));
  }

  /** Those with just this name, or else with one like it. */
  named(name: string): Station[] {
    const ids = nameKeys(name).map((key) => this.byName.get(key));
    return [...(ids.find(Boolean) ?? [])].flatMap((id) => this.byId.get(id) ?? []);
  }

  /** Either may be empty, and a name may stand in place of the id. A name that several have finds none. */
  find(id: string, name = ''): Station | undefined {
    return this.withId(id) ?? this.onlyNamed(name || id);
  }

  /**
   * The station of each, where a file knows them all by their ids or all by their short names, whichever fits more.
   * With `apart`, a name does not lead to a station that another has by its id.
   */
  findAll(sought: Named[], apart: boolean): (Station | undefined)[] {
    const byIds = sought.map(({ id }) => this.withId(id));
    const byAliases = sought.map(({ id }) => this.byId.get(this.byAlias.get(id) ?? ''));
    const found = byAliases.filter(Boolean).length > byIds.filter(Boolean).length ? byAliases : byIds;
    const taken = new Set(apart ? found : []);
    return sought.map(({ id, name }, i) => {
      const named = found[i] ? undefined : this.onlyNamed(name || id);
      return (
        found[i] ?? (name && name !== id && taken.has(named) && !areEqualNumbers(id, named?.id) ? undefined : named)
      );
    });
  }

  private onlyNamed(name: string): Station | undefined {
    const named = this.named(name);
    return named.length === 1 ? named[0] : undefined;
  }
}

const isNumber = (id: string): boolean => /^\d{1,12}(\.\d+)?$/.test(id);

/** A spreadsheet saves 5300.10 as 5300.1, and 007 as 7. */
export const areEqualNumbers = (id: string, other = ''): boolean =>
  isNumber(id) && isNumber(other) && Number(id) === Number(other);

/** From each station to the one that it is: itself, or its twin by id, name and place whose id has all its zeros. */
export function withTwinsJoined(stations: Station[]): Map<string, Station> {
  const nameOf = ({ id, name }: Station): string => (name === id ? '' : headerKey(name));
  const longestFirst = stations.toSorted((a, b) => b.id.length - a.id.length);
  return new Map(
    grouped(longestFirst, ({ id }) => (isNumber(id) ? Number(id) : id)).flatMap((alike) =>
      alike.map((one): [string, Station] => [
        one.id,
        alike.find((twin) => nameOf(twin) === nameOf(one) && distanceM(twin.place, one.place) <= MOVED_M) ?? one,
      ]),
    ),
  );
}

const nameKeys = (name: string): string[] => (headerKey(name) === '' ? [] : [`=${name}`, headerKey(name)]);

const collator = new Intl.Collator('en', { numeric: true });

/** Station 9 before station 10. */
export const byId = (a: Station, b: Station): number => collator.compare(a.id, b.id) || (a.id < b.id ? -1 : 1);
