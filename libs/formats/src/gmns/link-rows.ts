import { plural } from '@modeshare/diagnostics';
import { quote, Tally, type Findings, type ReadOptions } from '@modeshare/files';
import {
  asWhole,
  isMissing,
  numberRole,
  readColumns,
  textRole,
  type Columns,
  type Role,
  type Roles,
  type Table,
} from '@modeshare/tables';
import { BICYCLE, CAR, isKnownUse, usesIn } from '../allowed-uses.js';
import { readGmnsTable, type Gmns } from './files.js';
import { readNodes, type Nodes } from './nodes.js';

export const amount = (aliases: string): Role => ({ ...numberRole(aliases), least: 0 });

/** Those that both streets and a traffic model need. Aliases of ten characters are as a shapefile cuts them. */
export const SHARED_ROLES = {
  from: { type: 'text', aliases: ['from_node_id', 'from_node'], required: true },
  to: { type: 'text', aliases: ['to_node_id'], required: true },
  directed: textRole('is_directed'),
  'dir-flag': textRole('dir_flag'),
  'allowed-uses': textRole('allowed_us'),
  highway: textRole('facility_type facility_t link_type_name'),
  length: amount('distance'),
  'free-speed': amount('free_flow_speed speed'),
  lanes: amount('num_lanes'),
} satisfies Roles;

const GROUP_ROLES = { use_group: textRole('group'), uses: textRole('members') };

export interface Link {
  row: number;
  /** Rows of the nodes. */
  from: number;
  to: number;
  isDirected: boolean;
  /** Undefined where the file does not say. */
  cars?: boolean;
  bicycles?: boolean;
}

/** Gives a list of uses with the members of its groups. A group's own name stays only if it is a known use. */
async function useExpander(gmns: Gmns, options: ReadOptions): Promise<(text: string) => string[]> {
  const { data } = (await readGmnsTable(gmns, 'use_group', GROUP_ROLES, options)) ?? {};
  const groups = new Map(data?.text('use_group').map((name, row) => [name.toLowerCase(), data.text('uses')[row]]));
  return (text) => {
    const uses = new Set(usesIn(text));
    for (const use of uses) for (const member of usesIn(groups.get(use) ?? '')) uses.add(member);
    return [...uses].filter((use) => isKnownUse(use) || !groups.get(use));
  };
}

/** The table of links, checked against the nodes. `roles` are the caller's own, beside the shared ones. */
export async function readLinkRows<Name extends string>(
  table: Table,
  gmns: Gmns,
  roles: Roles<Name>,
  options: ReadOptions,
  findings: Findings,
): Promise<{ links: Link[]; data: Columns<Name | keyof typeof SHARED_ROLES>; nodes: Nodes }> {
  const nodes = await readNodes(gmns, options);
  const expand = await useExpander(gmns, options);
  const data = await readColumns<Name | keyof typeof SHARED_ROLES>(
    table,
    { ...SHARED_ROLES, ...roles },
    options,
    findings,
  );
  if (data.rows === 0) throw findings.refusal('it has no links.\nGive a row for each link.');

  const [from, to] = (['from', 'to'] as const).map((end) =>
    data.text(end).map((id, row) => {
      const node = nodes.rowOf.get(asWhole(id));
      if (node === undefined && id !== '')
        data.fault('no-node', end, row, `${quote(id)} is not in node.csv`, 'Add the node, or remove the link.');
      return node ?? 0;
    }),
  );
  const [allowed, lanes] = [data.text('allowed-uses'), data.numbers('lanes')];
  const oddUses = new Tally();
  const flags = data.text('dir-flag');
  let [unsaid, flaggedTwoWay] = [0, 0];
  const links = data.text('directed').map((directed, row): Link => {
    if (isMissing(directed) && asWhole(flags[row]) === '0') flaggedTwoWay++;
    else if (isMissing(directed)) unsaid++;
    else if (!/^([01](\.0)?|true|false|t|f|yes|no)$/i.test(directed))
      data.fault('directed', 'directed', row, `${quote(directed)} is neither true nor false`, 'Give 1 or 0.');
    const uses = expand(allowed[row]);
    const isKnown = uses.some(isKnownUse);
    for (const use of uses) if (!isKnownUse(use)) oddUses.add(quote(use));
    const permits = (kind: RegExp): boolean | undefined => (isKnown ? uses.some((use) => kind.test(use)) : undefined);
    const isConnector = nodes.isCentroid[from[row]] || nodes.isCentroid[to[row]];
    return {
      row,
      from: from[row],
      to: to[row],
      isDirected: !/^(0|f|no$)/i.test(directed),
      // Lanes are those open to motor vehicles.
      cars: permits(CAR) ?? (lanes[row] === 0 && !isConnector ? false : undefined),
      bicycles: permits(BICYCLE),
    };
  });
  findings.throwFaults();
  if (unsaid > 0) {
    findings.note('gmns-directed', `directed is not given for ${plural(unsaid, 'link')}, taken to run one way.`);
  }
  if (flaggedTwoWay > 0) {
    const problem = `directed is not given for ${plural(flaggedTwoWay, 'link')} with a dir_flag of 0, taken to run one way`;
    findings.warn('gmns-dir-flag', `${problem}. Where that flag means both ways, give directed as 0.`);
  }
  if (oddUses.total > 0) {
    const problem = 'some allowed uses are not known, and were ignored';
    findings.warn('gmns-uses', `${problem}: ${oddUses.list(20)}. Name auto and bike, or define them in use_group.csv.`);
  }
  return { links, data, nodes };
}
