import { InputError, someOf, warning, type Notice } from '@modeshare/diagnostics';
import { factorOf, type Factor, type Frame, type NeededColumns } from '@modeshare/econometrics';
import type { InputFile, Reading, ReadOptions } from '@modeshare/files';
import { inputName, readSource, rowsOf } from '@modeshare/formats';
import { periodsIn } from '@modeshare/panel-inputs';
import { readColumns, type Roles } from '@modeshare/tables';

/** How statistics programs and databases write a missing id. "None" and "-" may be real levels, so they are kept. */
const MISSING_LABELS = new Set(['', '.', 'NA', 'N/A', '#N/A', 'NaN', 'NULL', '\\N']);

/** The columns that a user named: some as numbers, unless they hold only text, and some as factors. */
export async function readFrame(
  files: InputFile[],
  { numbers, factors, time }: NeededColumns,
  options: ReadOptions,
): Promise<Reading<Frame>> {
  const roles: Roles = {};
  for (const header of numbers)
    roles[`number ${header}`] = { type: 'number or text', aliases: [], header, mayHaveCodes: true };
  for (const header of factors) roles[`factor ${header}`] = { type: 'text', aliases: [], header };
  const { value, notices } = await readSource(files, roles, options, async (source, _, findings) => {
    const data = await readColumns(rowsOf(source, 'columns', findings).table, roles, options, findings);
    const role = `factor ${time}`;
    return { data, periods: time ? periodsIn({ data, role, texts: data.text(role) }, options, findings) : undefined };
  });
  const { data: columns, periods } = value;
  if (columns.rows === 0) throw new InputError(`${inputName(files)}: it has a header and no rows.`);

  const frame: Frame = { rows: columns.rows, numbers: [], factors: [], ...(periods && { periods }) };
  for (const [role, { header: name = role }] of Object.entries(roles)) {
    if (!columns.isText(role)) frame.numbers.push({ name, values: columns.numbers(role) });
    else
      frame.factors.push(
        factorOf(
          name,
          columns.text(role).map((label) => (MISSING_LABELS.has(label) ? null : label)),
        ),
      );
  }
  return {
    value: frame,
    notices: [...notices, ...frame.factors.flatMap((factor) => lookalikes(inputName(files), factor))],
  };
}

/** "Bus" and "bus." are more likely one level typed two ways than two levels. */
function lookalikes(file: string, { name, labels }: Required<Factor>): Notice[] {
  const firstSpelling = new Map<string, string>();
  const pairs: string[] = [];
  for (const label of labels) {
    const key = label
      .normalize('NFKC')
      .toLowerCase()
      .replace(/\s+|\.0*$/g, '');
    const first = firstSpelling.get(key);
    if (first === undefined) firstSpelling.set(key, label);
    else pairs.push(`"${first}" and "${label}"`);
  }
  const message = `${file}: ${name} has levels that look alike, and were kept apart: ${someOf(pairs, 3)}. If they are the same, spell them one way.`;
  return pairs.length > 0 ? [warning('lookalike-levels', message)] : [];
}
