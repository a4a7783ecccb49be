import fc from 'fast-check';
import { expect, test } from 'vitest';
import { packGroups } from '../groups.js';
import { minimumVertexCut, SINK, SOURCE } from './vertex-cut.js';

const NODES = 10;
const ROLES = Uint8Array.of(SOURCE, SOURCE, 0, 0, 0, 0, 0, 0, SINK, SINK);
const node = fc.nat(NODES - 1);

function parts(neighbours: number[][], cut: number[]): boolean {
  const reached = new Set([0, 1]);
  for (const one of reached) for (const other of neighbours[one]) if (!cut.includes(other)) reached.add(other);
  return [...reached].every((one) => ROLES[one] !== SINK);
}

test('no fewer nodes part the sources from the sinks', () => {
  const subsets = Array.from({ length: 2 ** (NODES - 2) }, (_, bits) =>
    [...ROLES.keys()].slice(2).filter((_, k) => bits & (1 << k)),
  );
  const property = fc.property(fc.array(fc.tuple(node, node), { maxLength: 24, size: 'max' }), (edges) => {
    const neighbours = Array.from(ROLES, (_, one) => edges.flatMap(([a, b]) => (a === one ? b : b === one ? a : [])));
    const cut = minimumVertexCut(packGroups(neighbours), ROLES);
    expect(parts(neighbours, cut)).toBe(true);
    expect(subsets.some((other) => other.length < cut.length && parts(neighbours, other))).toBe(false);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
