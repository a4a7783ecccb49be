import { valuesOf, type Values } from '@modeshare/appraisal';
import { count } from '@modeshare/diagnostics';
import type { AppraisalMethod } from '@modeshare/figures';
import type { InputFile, Reading, ReadOptions } from '@modeshare/files';
import { readSource, rowsOf } from '@modeshare/formats';
import { numberRole, readColumns, rolesPresent, textRole, type Roles } from '@modeshare/tables';

export const VALUE_ROLES: Roles = {
  'value-name': textRole('name parameter key'),
  'value-amount': numberRole('value amount'),
  'value-unit': textRole('unit units'),
  'value-low': numberRole('low lower'),
  'value-high': numberRole('high upper'),
  'value-source': textRole('source sources reference'),
};

/** A table of the values for an appraisal, in the form of a run's values.csv. */
export function readValues(
  files: InputFile[],
  options: ReadOptions,
  method: AppraisalMethod,
): Promise<Reading<Values>> {
  return readSource(files, VALUE_ROLES, options, async (source, _, findings) => {
    const { table } = rowsOf(source, 'table of values', findings);
    const present = rolesPresent(table.headers, VALUE_ROLES, options);
    if (!['value-name', 'value-amount', 'value-unit'].every((role) => present.includes(role)))
      throw findings.wrongColumns(table.headers, 'It needs name, value and unit. Start from the values.csv of a run.');
    const data = await readColumns(table, VALUE_ROLES, options, findings);
    findings.throwFaults();
    const [names, units, sources] = ['value-name', 'value-unit', 'value-source'].map(data.text);
    const [amounts, lows, highs] = ['value-amount', 'value-low', 'value-high'].map(data.numbers);
    const ifGiven = (value: number): number | undefined => (Number.isNaN(value) ? undefined : value);
    const rows = names.map((name, row) => ({
      ...{ name, value: amounts[row], unit: units[row], source: sources[row] },
      ...{ low: ifGiven(lows[row]), high: ifGiven(highs[row]), place: `${table.unit} ${data.place(row).position}` },
    }));
    const { values, faults } = valuesOf(
      rows.filter(({ name, value }) => name !== '' || !Number.isNaN(value)),
      method,
    );
    if (faults.length > 0) throw findings.refusal(`its values cannot be used.\n${faults.join('\n')}`);
    findings.facts.set(`values in ${values.currency}`, count(values.rows.length));
    return values;
  });
}
