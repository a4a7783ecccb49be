import { count } from '@modeshare/diagnostics';
import { quote, type Findings } from '@modeshare/files';
import type { RowVisitor, Table } from '@modeshare/tables';

/** A file of the Transportation Networks for Research collection, seen as a table. */
export interface Tntp {
  holds: 'links' | 'trips';
  /** By upper-case key, such as FIRST THRU NODE. */
  metadata: Map<string, number>;
  table: Table;
}

const LINK_FIELDS = 'init_node term_node capacity length free_flow_time b power speed toll link_type'.split(' ');
const NEEDED_LINK_FIELDS = 7;
const TRIP_FIELDS = ['origin', 'destination', 'trips'];

/** A number where the field plainly is one, which makes node `1.0` node 1. Other text is the table reader's to judge. */
function cellOf(field: string): string | number {
  return /^[-+]?[\d.]+(e[-+]?\d+)?$/i.test(field) && Number.isFinite(+field) ? +field : field;
}

function scanLinks(lines: string[], visit: RowVisitor, findings: Findings): void {
  lines.forEach((line, index) => {
    if (line === '') return;
    const fields = line.replace(/;/g, ' ').trim().split(/\s+/);
    if (fields.length >= NEEDED_LINK_FIELDS) return visit(fields.map(cellOf), index + 1);
    const remedy = `A link needs at least ${LINK_FIELDS.slice(0, NEEDED_LINK_FIELDS).join(', ')}.`;
    findings.fault({ kind: 'tntp', unit: 'line', position: index + 1, problem: `${quote(line)} is no link`, remedy });
  });
}

function scanTrips(lines: string[], visit: RowVisitor, findings: Findings): void {
  let origin: string | number | undefined;
  lines.forEach((line, index) => {
    const heading = /^origin\s+([^\s;:]+)/i.exec(line);
    if (heading) origin = cellOf(heading[1]);
    for (const entry of line.slice(heading?.[0].length).split(';')) {
      const parts = entry.split(':');
      if (parts.length === 2 && origin !== undefined) {
        visit([origin, cellOf(parts[0].trim()), cellOf(parts[1].trim())], index + 1);
      } else if (entry.trim() !== '') {
        findings.fault({
          kind: 'tntp',
          unit: 'line',
          position: index + 1,
          problem: `${quote(entry.trim())} is not an entry of an origin`,
          remedy: 'Write "Origin 1", and under it entries such as "2 : 100.0;".',
        });
      }
    }
  });
}

export function parseTntp(text: string, findings: Findings): Tntp {
  const metadata = new Map<string, number>();
  // Metadata and comments are blanked, not removed, so that lines keep their numbers.
  const lines = text.split('\n').map((raw) => {
    const line = raw.split('~', 1)[0].trim();
    const entry = /^<([^>]*)>(.*)/.exec(line);
    if (entry) metadata.set(entry[1].trim().toUpperCase(), parseFloat(entry[2].replaceAll(',', '')));
    return entry || line.startsWith('#') || line === ';' ? '' : line;
  });
  for (const [key, value] of metadata) if (!Number.isNaN(value)) findings.facts.set(key.toLowerCase(), count(value));

  const isTrips = metadata.has('TOTAL OD FLOW') || lines.some((line) => /^origin\s/i.test(line));
  const table: Table = {
    headers: isTrips ? TRIP_FIELDS : LINK_FIELDS,
    unit: 'line',
    sample: [],
    pointIsUsual: true,
    hasRows: () => lines.length > 0,
    scan: async (_, visit, found) => (isTrips ? scanTrips : scanLinks)(lines, visit, found),
  };
  return { holds: isTrips ? 'trips' : 'links', metadata, table };
}
