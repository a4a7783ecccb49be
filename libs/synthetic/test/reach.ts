export type Arc = [from: string, to: string];

export const reversed = (arcs: Arc[]): Arc[] => arcs.map(([from, to]) => [to, from]);

/** The sizes of the groups of nodes that can be reached from one start after another. */
export function pieces(arcs: Arc[]): number[] {
  const next = new Map<string, string[]>(arcs.flat().map((node) => [node, []]));
  for (const [from, to] of arcs) next.get(from)!.push(to);
  const sizes: number[] = [];
  const unseen = new Set([...next.keys()].sort());
  for (const start of unseen) {
    const found = new Set([start]);
    for (const node of found) {
      unseen.delete(node);
      for (const to of next.get(node)!) if (unseen.has(to)) found.add(to);
    }
    sizes.push(found.size);
  }
  return sizes;
}

export const isStronglyConnected = (arcs: Arc[]) => pieces(arcs).length === 1 && pieces(reversed(arcs)).length === 1;
