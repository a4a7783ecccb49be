import { count, plural, someOf } from '@modeshare/diagnostics';
import { grouped, quote, type Findings } from '@modeshare/files';
import {
  asWhole,
  ByPeriod,
  categoriesTellingApart,
  inOneSpelling,
  keysOfRows,
  repeatedRows,
  rolesPresent,
  soundsLikeTotal,
  sumsOfOthers,
  unusedInAll,
  type Columns,
  type NamedValues,
} from '@modeshare/tables';
import { PERIOD_ROLES } from './roles.js';

/** By row. */
interface Amounts {
  period: Int32Array;
  price: Float64Array;
  quantity: Float64Array;
}

/** The rows that are sales, the name of each row's product, and the rest by reason. */
export async function soldRows(
  data: Columns<string>,
  amounts: Amounts,
  findings: Findings,
): Promise<{ rows: Int32Array; names: string[]; leftOut: Record<string, number> }> {
  const { period, price, quantity } = amounts;
  const leftOut: Record<string, number> = {};
  let rows = Array.from({ length: data.rows }, (_, row) => row);
  const leaveOut = (reason: string, isOut: (row: number) => boolean): void => {
    if (!rows.some(isOut)) return;
    const kept = rows.filter((row) => !isOut(row));
    leftOut[reason] = rows.length - kept.length;
    rows = kept;
  };

  const [written, blocks, outlets] = ['product', 'block', 'outlet'].map((role) =>
    data.has(role) ? data.text(role).map(asWhole) : [],
  );
  const products = inOneSpelling(written, period, findings);
  const source = data.parts.map(({ table, start, end }) => ({ table, findings, rows: rows.slice(0, end - start) }));
  const key = [period, products, blocks, outlets].filter((column) => column.length === data.rows);
  const kinds = (await categoriesTellingApart(key, [price, quantity], source)).filter(
    ({ header }) => rolesPresent([header], PERIOD_ROLES, {}).length === 0,
  );
  const names = kinds.reduce((own, { values }) => own.map((name, row) => `${name} ${values[row]}`), products);
  if (kinds.length > 0)
    findings.warn(
      'products-divided',
      `a product has several rows in a period, which differ in ${someOf(kinds.map(({ header }) => quote(header)))}. ` +
        `Each was taken as a product, such as ${quote(names[0])}. To merge them into unit values, give --column outlet=HEADER.`,
    );

  if (data.parts.length > 1) {
    const others = (await unusedInAll(source)).map(({ values }) => values);
    const isCopy = copiedRows(data, keysOfRows(data.rows, [...key, ...others]).keys, amounts, findings);
    leaveOut('a copy in an earlier file', (row) => isCopy[row] === 1);
  }
  for (const labels of data.has('block') ? [names, blocks] : [names]) {
    const sums = totalsAmong(labels, rows, amounts, findings);
    leaveOut(labels === names ? 'the sum of other rows' : 'the sum of other blocks', (row) => sums.has(labels[row]));
  }
  leaveOut('a quantity of 0', (row) => quantity[row] === 0);
  const expected = Object.keys(leftOut).length;
  leaveOut('no quantity', (row) => Number.isNaN(quantity[row]));
  leaveOut('a price of 0', (row) => price[row] === 0);
  leaveOut('no price', (row) => Number.isNaN(price[row]));

  const reasons = Object.entries(leftOut).map(([reason, some]) => `${count(some)} with ${reason}`);
  if (rows.length === 0)
    throw findings.refusal(
      `it has no rows that can be used${reasons.length > 0 ? ` (${reasons.join(', ')})` : ''}.\nCheck that it is the right file.`,
    );
  if (reasons.length > 0)
    findings[reasons.length === expected ? 'note' : 'warn'](
      'left-out',
      `left out ${plural(data.rows - rows.length, 'row')} of ${count(data.rows)}: ${reasons.join(', ')}.`,
    );
  return { rows: Int32Array.from(rows), names, leftOut };
}

/**
 * Marks the rows of files that overlap earlier ones. Two tills may sell alike by chance, so a file overlaps only if most
 * of its rows with an earlier file's key have that file's price and quantity too.
 */
function copiedRows(
  data: Columns<string>,
  keys: Int32Array,
  { price, quantity }: Amounts,
  findings: Findings,
): Uint8Array {
  const file = new Int32Array(data.rows);
  data.parts.forEach(({ start, end }, part) => file.fill(part, start, end));
  const [isShared, isCopy] = [repeatedRows([keys], file), repeatedRows([keys, price, quantity], file)];
  for (const { file: name, start, end } of data.parts) {
    const [shared, copies] = [isShared, isCopy].map((marks) => marks.subarray(start, end).filter(Boolean).length);
    if (copies <= shared / 2) isCopy.fill(0, start, end);
    else if (copies < shared)
      findings
        .about(name)
        .warn(
          'overlap-differs',
          `it overlaps an earlier file, but differs from it in ${plural(shared - copies, 'row')}. Both versions count. If these are revisions, remove the old rows.`,
        );
  }
  return isCopy;
}

/** The products or blocks whose quantity and spending are, period by period, the sums of others'. */
function totalsAmong(
  labels: string[],
  rows: number[],
  { period, price, quantity }: Amounts,
  findings: Findings,
): Set<string> {
  const all = grouped(rows, (row) => labels[row]).map((own): NamedValues => {
    const values = new Map<number, number>();
    const add = (key: number, value: number): unknown => value >= 0 && values.set(key, (values.get(key) ?? 0) + value);
    for (const row of own) {
      add(2 * period[row], quantity[row]);
      add(2 * period[row] + 1, price[row] * quantity[row]);
    }
    return { name: labels[own[0]], values: new ByPeriod(values) };
  });
  const sums = sumsOfOthers(all);
  if (sums.length > 0)
    findings.note(
      'total-rows',
      `left out ${someOf(sums.map(({ name }) => quote(name)))}, whose quantity and spending are the sums of others'.`,
    );
  const rest = all.filter((one) => !sums.includes(one));
  const isLargest = (one: NamedValues): boolean =>
    [...one.values].every(([key, value]) =>
      rest.every((other) => other === one || value > (other.values.get(key) ?? 0)),
    );
  const doubtful = rest.length > 2 && rest.find((one) => soundsLikeTotal(one.name) && isLargest(one));
  if (doubtful)
    findings.warn(
      'total-kept',
      `${quote(doubtful.name)} is not the sum of the others, and was kept. If it includes them, remove its rows.`,
    );
  return new Set(sums.map(({ name }) => name));
}
