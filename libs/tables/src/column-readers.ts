import { Contents, remembering, type ColumnReader, type TableContext } from './column-reader.js';
import { dateReader } from './date-reader.js';
import { numberReader } from './number-reader.js';
import { numberReadings } from './numbers.js';
import type { Role } from './roles.js';
import { cellText, labelOf } from './table.js';

function textReader(): ColumnReader {
  const values: string[] = [];
  const label = remembering(labelOf);
  return {
    add(cell) {
      const text = label(typeof cell === 'string' ? cell : cellText(cell));
      values.push(text);
      return text !== '';
    },
    addUsual(cells, from, to) {
      for (let row = from; row < to; row++) {
        const cell = cells[row];
        const text = typeof cell === 'string' ? label(cell) : '';
        if (text === '') return row;
        values.push(text);
      }
      return to;
    },
    finish: () => values,
  };
}

/** One number makes it a column of numbers, so that a slip in such a column is a fault and never a category. */
function numberOrTextReader(numbers: ColumnReader, contents: Contents): ColumnReader {
  let texts = contents.numbers ? undefined : textReader();
  const isText = remembering((text) => numberReadings(text).every(Number.isNaN));
  return {
    add(cell, position) {
      const hasValue = numbers.add(cell, position);
      if (!texts) return hasValue;
      texts.add(cell, position);
      if (!hasValue) return false;
      if (!(typeof cell === 'object' && cell.elapsed) && isText(cellText(cell))) contents.text = true;
      else [contents.numbers, texts] = [true, undefined];
      return true;
    },
    addUsual: (cells, from, to) => (texts ? from : numbers.addUsual(cells, from, to)),
    finish: () => (texts && contents.text && !contents.numbers ? texts : numbers).finish(),
  };
}

export function columnReader(
  type: Role['type'],
  header: string,
  context: TableContext,
  contents = new Contents(),
  unit?: Role['unit'],
): ColumnReader {
  if (type === 'text') return textReader();
  if (type === 'number') return numberReader(header, context, unit);
  if (type === 'number or text') return numberOrTextReader(numberReader(header, context), contents);
  return dateReader(header, type === 'time', context, contents);
}
