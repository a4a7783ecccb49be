import { InputError } from '@modeshare/diagnostics';
import { factorOf, type Frame } from '@modeshare/econometrics';
import { readTable, type InputFile, type Reading, type ReadOptions, type Roles } from '@modeshare/formats';

/** How statistics programs and databases write a missing id. "None" and "-" may be real levels, so they are kept. */
const MISSING_LABELS = new Set(['', '.', 'NA', 'N/A', '#N/A', 'NaN', 'NULL', '\\N']);

/** The columns that a user named: some as numbers, unless they hold only text, and some as factors. */
export async function readFrame(
  files: InputFile[],
  { numbers, factors }: { numbers: string[]; factors: string[] },
  options: ReadOptions,
): Promise<Reading<Frame>> {
  const roles: Roles = {};
  for (const header of numbers) roles[`number ${header}`] = { type: 'number or text', aliases: [], header };
  for (const header of factors) roles[`factor ${header}`] = { type: 'text', aliases: [], header };
  const { value: columns, notices } = await readTable(files, roles, options);
  if (columns.rows === 0) throw new InputError(`${files[0].name}: it has a header and no rows.`);

  const frame: Frame = { rows: columns.rows, numbers: [], factors: [] };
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
  return { value: frame, notices };
}
