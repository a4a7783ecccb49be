import { count, plural, someOf } from '@modeshare/diagnostics';
import { Findings, quote, Tally } from '@modeshare/files';
import { allowsCars } from '@modeshare/formats';
import { asWhole, headerKey, isMissing, selectRows, type Columns } from '@modeshare/tables';

type Side = 'ab' | 'ba';

/** As TransCAD, AequilibraE and GIS layers write them. */
const DIRECTIONS: [RegExp, Side[]][] = [
  [/^(0|both.*|b|bi.?directional|tw|two.?way|no|n|false|f)$/i, ['ab', 'ba']],
  [/^(1|ab|ft|forward|in direction|one.?way|yes|y|true|t)$/i, ['ab']],
  [/^(-1|ba|tf|backward|reverse|in opposite direction)$/i, ['ba']],
];

/** The directions of each row. Without a column that says, a row runs back too if it has values for that. */
function sidesOf(data: Columns<string>, findings: Findings): Side[][] {
  const back = ['free-flow-time-ba', 'capacity-ba'].filter(data.has).map(data.numbers);
  const unsaid = Array.from({ length: data.rows }, (_, row): Side[] =>
    back.length > 0 && back.every((values) => values[row] > 0) ? ['ab', 'ba'] : ['ab'],
  );
  if (!data.has('link-direction')) return unsaid;

  const header = data.header('link-direction');
  const isInverse = /^(twoway|bidirectional)$/.test(headerKey(header));
  const texts = data.text('link-direction').map(asWhole);
  const said = texts.map((text, row) => {
    const sides = isMissing(text) ? unsaid[row] : DIRECTIONS.find(([pattern]) => pattern.test(text))?.[1];
    if (!isInverse || !sides || isMissing(text)) return sides;
    return sides.length === 1 ? DIRECTIONS[0][1] : DIRECTIONS[1][1];
  });
  // N, in a column of compass points, is not "no".
  if (texts.some((text) => /^([nsew]b|[sew]|(north|south|east|west).*)$/i.test(text))) return unsaid;

  const [from, to] = [data.text('from'), data.text('to')];
  const listed = new Set(from.map((node, row) => `${node}\n${to[row]}`));
  const backward = [...said.keys()].filter((row) => said[row]?.includes('ba'));
  const twins = backward.filter((row) => listed.has(`${to[row]}\n${from[row]}`));
  if (twins.length > backward.length / 2) {
    findings.note('link-direction', `${quote(header)} was not used, since each direction has a row of its own.`);
    return unsaid;
  }
  const remedy = 'Give 0 for both ways, 1 for from-to alone, or -1 for to-from alone. Or remove the column.';
  if (backward.length > 0) {
    const twoWay = backward.filter((row) => said[row]?.length === 2).length;
    const reading = `${plural(twoWay, 'link')} as two-way, and ${count(backward.length - twoWay)} as to-from`;
    findings.note('link-direction', `by ${quote(header)}, read ${reading}.`);
  }
  if (said.every((sides) => !sides)) {
    const values = someOf([...new Set(texts)].map(quote));
    findings.warn(
      'link-direction',
      `${quote(header)} (${values}) is not understood, so each row runs from-to alone. ${remedy}`,
    );
    return unsaid;
  }
  return said.map((sides, row) => {
    if (!sides) data.fault('direction', 'link-direction', row, `${quote(texts[row])} is not a direction`, remedy);
    return sides ?? ['ab'];
  });
}

/** Whether cars may use each row. */
function openToCars(data: Columns<string>, findings: Findings): boolean[] {
  const role = data.has('link-cars') ? 'link-cars' : 'link-modes';
  const modes = data.text(role).map(asWhole);
  const header = quote(data.header(role));
  // Visum closes a direction by leaving its set of systems empty.
  const isVisum = /tsysset/i.test(header);
  const flagOf = (text: string): boolean | undefined =>
    /^(1|true|t|yes|y)$/i.test(text) || (/^(0|false|f|no|n)$/i.test(text) ? false : undefined);
  const allowed =
    role === 'link-cars'
      ? modes.map(flagOf)
      : allowsCars(modes).map((is, row) => (isVisum && modes[row] === '' ? false : is));
  const [closed, unknown] = [new Tally(), new Tally()];
  allowed.forEach((isOpen, row) => {
    if (isOpen === false) closed.add(quote(modes[row]));
    else if (isOpen === undefined && !isMissing(modes[row])) unknown.add(quote(modes[row]));
  });
  if (closed.total === data.rows)
    throw findings.refusal(`by ${header}, no link is open to cars: ${closed.list()}.\nAdd "car" to those that are.`);
  if (closed.total > 0)
    findings.note(
      'closed-links',
      `left out ${plural(closed.total, 'link')} closed to cars by ${header}: ${closed.list()}.`,
    );
  if (unknown.total > 0) {
    findings.warn(
      'link-modes',
      `cars use ${plural(unknown.total, 'link')} whose ${header} is not known: ${unknown.list()}. Name the modes, as in "car,bike".`,
    );
  }
  return allowed.map((isOpen) => isOpen !== false);
}

/** A row for each direction that cars may drive, with that direction's own values under the plain roles. */
export function carLinks(data: Columns<string>, findings: Findings): Columns<string> {
  const isOpen = openToCars(data, findings);
  const links = sidesOf(data, findings).flatMap((sides, row) =>
    isOpen[row] ? sides.map((side) => ({ row, side })) : [],
  );
  const rows = selectRows(
    data,
    links.map(({ row }) => row),
  );
  const roleOf = (role: string, side: Side = 'ab'): string => (data.has(`${role}-${side}`) ? `${role}-${side}` : role);
  return {
    ...rows,
    has: (role) => data.has(roleOf(role)),
    header: (role, link) => rows.header(roleOf(role, links[link ?? 0].side), link),
    fault: (kind, role, link, ...rest) => rows.fault(kind, roleOf(role, links[link].side), link, ...rest),
    text(role) {
      const [own, opposite] = [role, { from: 'to', to: 'from' }[role] ?? role].map(rows.text);
      return links.map(({ side }, link) => (side === 'ab' ? own : opposite)[link]);
    },
    numbers(role) {
      const values = { ab: rows.numbers(`${role}-ab`), ba: rows.numbers(`${role}-ba`) };
      return rows.numbers(role).map((plain, link) => {
        const own = values[links[link].side][link];
        return Number.isNaN(own) ? plain : own;
      });
    },
  };
}
