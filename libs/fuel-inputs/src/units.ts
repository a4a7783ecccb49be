import { plural, someOf } from '@modeshare/diagnostics';
import { grouped, quote, type Findings } from '@modeshare/files';
import { mean, sum } from '@modeshare/numerics';
import {
  categoriesTellingApart,
  dayText,
  headerKey,
  inOneSpelling,
  keysOfRows,
  sumsOfOthers,
  type Table,
} from '@modeshare/tables';
import type { Count } from './monthly-means.js';

/** A total may include units that are not listed, so these need not add up. */
const TOTAL = /^((grand|system|network)?totals?|systemwide|all(modes|routes|lines|stations|services|sites))$/;

export interface CountFile {
  table: Table;
  findings: Findings;
  counts: Count[];
}

const timeOf = ({ ms, dayType, vehicleClass }: Count): number =>
  64 * Math.round(ms / 1000) + 16 * (dayType + 1) + vehicleClass;

/** The counts of a panel's files, with one for each unit and time, and no unit that is the total of others. */
export async function countsByUnit(files: CountFile[], findings: Findings): Promise<Count[]> {
  const counts = files.flatMap((file) => file.counts);
  const times = counts.map(timeOf);
  const written = inOneSpelling(
    counts.map(({ unit }) => unit),
    times,
    findings,
  );
  const { keys, distinct } = keysOfRows(counts.length, [written, times]);
  const categories = await categoriesTellingApart(
    [keys],
    [counts.map(({ value }) => value)],
    files.map((file) => ({ ...file, rows: file.counts.map(({ row }) => row) })),
  );
  const names = categories.reduce((own, { values }) => own.map((name, i) => `${name} ${values[i]}`.trim()), written);
  if (categories.length > 0) {
    const headers = someOf(categories.map(({ header }) => quote(header)));
    findings.note(
      'units-divided',
      `its counts of one time differ in ${headers}, and are kept apart as units such as ${quote(names[0])}.`,
    );
  }
  counts.forEach((one, i) => (one.unit = names[i]));
  const units = grouped(counts, ({ unit }) => unit);
  return withoutTotals(distinct < counts.length ? withoutRepeats(units, findings) : units, findings).flat();
}

function withoutRepeats(units: Count[][], findings: Findings): Count[][] {
  const differs = (group: Count[]): boolean => group.some(({ value }) => value !== group[0].value);
  const ofLastFile = (group: Count[]): Count[] => group.filter(({ file }) => file === group[group.length - 1].file);
  const all = units.map((own) => grouped(own, timeOf));
  const mixed = all.filter((times) => times.map(ofLastFile).filter(differs).length > Math.max(2, times.length / 2));
  const remedy =
    'If a column such as the mode or route tells them apart, name it with --column direction=HEADER. Or add them up.';
  const groups = all.filter((times) => !mixed.includes(times));
  const differing = groups.flat().filter(differs);
  const averaged = differing.filter((group) => differs(ofLastFile(group)));
  if (mixed.length > all.length / 2 || averaged.length > Math.max(2, groups.flat().length / 2))
    throw findings.refusal(`most of its units have several different counts for one time.\n${remedy}`);
  if (mixed.length > 0)
    findings.warn(
      'mixed-units',
      `left out ${someOf(mixed.map(([[{ unit }]]) => quote(unit)))}, with several different counts for most times. ${remedy}`,
    );

  const same = sum(groups.flat().map((group) => (differs(group) ? 0 : group.length - 1)));
  if (same > 0)
    findings.note(
      'repeated-counts',
      `${plural(same, 'count')} repeated others of the same unit and time, and were taken once.`,
    );
  const remark = (kind: string, some: Count[][], outcome: string): void => {
    if (some.length === 0) return;
    const [[{ unit, ms }]] = some;
    const example = `${unit || 'the only unit'} on ${dayText(ms)}`;
    findings.warn(
      kind,
      `${plural(some.length, 'count')} were given twice with different values, such as for ${example}, and ${outcome}.`,
    );
  };
  remark('differing-counts', averaged, 'were averaged');
  remark(
    'revised-counts',
    differing.filter((group) => !differs(ofLastFile(group))),
    "the later file's were taken",
  );
  return groups.map((times) =>
    times.map((group) =>
      group.length === 1
        ? group[0]
        : { ...group[group.length - 1], value: mean(ofLastFile(group).map(({ value }) => value)) },
    ),
  );
}

function withoutTotals(units: Count[][], findings: Findings): Count[][] {
  const parts = units.filter(([{ unit }]) => !TOTAL.test(headerKey(unit)));
  if (parts.length === 0) return units;
  const sums = sumsOfOthers(
    parts.map((own) => ({ name: own[0].unit, values: new Map(own.map((one) => [timeOf(one), one.value])) })),
  );
  const kept = parts.filter(([{ unit }]) => !sums.some(({ name }) => name === unit));
  const totals = units.filter((own) => !kept.includes(own)).map(([{ unit }]) => quote(unit));
  if (totals.length > 0) findings.note('total-rows', `left out the totals of other units: ${someOf(totals)}.`);
  return kept;
}
