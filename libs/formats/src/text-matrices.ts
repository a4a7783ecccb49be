// The matrices that PTV Visum and Emme write as text, each as a list of pairs.
import { plural } from '@modeshare/diagnostics';
import { Findings, quote } from '@modeshare/files';
import { HEAD_ROWS, type Cell, type RowVisitor, type Table } from '@modeshare/tables';

type Scan = (visit: RowVisitor, findings: Findings) => void;

const HEADERS = ['origin', 'destination', 'trips'];
const USE_OMX = 'Export it as OMX, or as a list of origin, destination and trips.';

function tableOf(headers: string[], scan: Scan, findings: Findings): Table {
  const sample: Cell[][] = [];
  scan((cells) => sample.length < HEAD_ROWS && sample.push([...cells]), findings.unheeded());
  const hasRows = (): boolean => sample.length > 0;
  return {
    headers,
    unit: 'line',
    sample,
    pointIsUsual: true,
    hasRows,
    scan: async (_, visit, found) => scan(visit, found),
  };
}

const wordsOf = (line: string): string[] => line.trim().split(/\s+/);

/** Formats $O, a line for each pair, and $V, the zones and then every cell by rows. Values are scaled by the file's factor. */
export function visumTable(text: string, findings: Findings): Table {
  const [{ line: first }, ...all] = text
    .split('\n')
    .map((line, index) => ({ line: line.trim(), position: index + 1 }))
    .filter(({ line }) => line !== '' && !line.startsWith('*'));
  const [, kind, flags] = /^\$(\w)(\w*)/.exec(first.toUpperCase()) ?? [];
  if (kind !== 'O' && kind !== 'V')
    throw findings.refusal(`it is a Visum matrix in format $${kind}, which is not read.\n${USE_OMX}`);
  const names = all.findIndex(({ line }) => line.startsWith('$'));
  // M adds a line for the mode. N leaves out those of the hours and the factor.
  const preamble = Number(flags.includes('M')) + (flags.includes('N') ? 0 : 2);
  const lines = all.slice(preamble, names < 0 ? undefined : names);
  const factor = flags.includes('N') ? 1 : Number(all[preamble - 1]?.line.replace(',', '.'));
  if (!(factor > 0)) throw findings.refusal(`it is a Visum matrix whose factor cannot be read.\n${USE_OMX}`);
  if (factor !== 1) findings.note('matrix-factor', `its values were multiplied by its factor, ${factor}.`);
  const scaled = (value: string): Cell => {
    const number = Number(value.replace(',', '.'));
    return Number.isNaN(number) ? value : number * factor;
  };

  const listed: Scan = (visit, found) => {
    for (const { line, position } of lines) {
      const words = wordsOf(line);
      const fault = { kind: 'visum', unit: 'line', position, problem: `${quote(line)} is not a pair` };
      if (words.length === 3) visit([words[0], words[1], scaled(words[2])], position);
      else found.fault({ ...fault, remedy: 'Give an origin, a destination and a value.' });
    }
  };
  const byRows: Scan = (visit, found) => {
    const zones: string[] = [];
    const size = Number(lines[0]?.line);
    let cell = 0;
    for (const { line, position } of lines.slice(1)) {
      for (const word of wordsOf(line)) {
        if (zones.length < size) zones.push(word);
        else if (cell++ < size ** 2 && (Number(word) !== 0 || cell === 1))
          visit([zones[Math.floor((cell - 1) / size)], zones[(cell - 1) % size], scaled(word)], position);
      }
    }
    if (cell === size ** 2) return;
    const problem = `it is a Visum matrix of ${quote(lines[0]?.line ?? '')} zones, but has ${plural(cell, 'value')}`;
    throw found.refusal(`${problem}.\nIt may be cut short. Export it again.`);
  };
  return tableOf(HEADERS, kind === 'O' ? listed : byRows, findings);
}

/** A batch file of full matrices. Where it has several, a further column gives each row's. */
export function emmeTable(text: string, findings: Findings): Table {
  const lines = text.split('\n');
  const opens = (line: string): boolean => /^[am]\s/i.test(line);
  const scan: Scan = (visit, found) => {
    let matrix = '';
    lines.forEach((line, index) => {
      const position = index + 1;
      if (opens(line)) {
        const [id, name = id, fill] = wordsOf(line.slice(1).replace(/\b(matrix|name|default)\s*=\s*/gi, ''));
        if (!/^mf/i.test(id) || Number(fill) > 0) {
          const problem = /^mf/i.test(id)
            ? `gives ${fill} to every pair that it does not list`
            : 'is not a full matrix';
          throw found.refusal(`its Emme matrix ${quote(id)} ${problem}.\n${USE_OMX}`);
        }
        matrix = name.replace(/['"]/g, '');
      } else if (!/^([ctd](\s|$)|\/|\s*$|\s*all\s+all\s*:\s*0*\.?0*\s*$)/i.test(line)) {
        const [origin, ...rest] = wordsOf(line.replaceAll(':', ' '));
        if (rest.length % 2 === 0 && /^\d+$/.test(origin)) {
          for (let k = 0; k < rest.length; k += 2) visit([origin, rest[k], rest[k + 1], matrix], position);
        } else {
          const remedy = 'Give an origin, and then entries such as 2:100.';
          found.fault({
            kind: 'emme',
            unit: 'line',
            position,
            problem: `${quote(line)} is not a row of a matrix`,
            remedy,
          });
        }
      }
    });
  };
  return tableOf(lines.filter(opens).length > 1 ? [...HEADERS, 'matrix'] : HEADERS, scan, findings);
}
