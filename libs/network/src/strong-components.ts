import { groupBy, type Groups } from './groups.js';
import type { Arcs } from './arcs.js';

/** 1 for each node of the largest set whose nodes can all reach each other (Kosaraju's algorithm). */
export function largestStrongComponent({ nodeCount, tail, head }: Arcs): Uint8Array {
  const finishOrder: number[] = [];
  const forward = walker(groupBy(tail, nodeCount), head);
  for (let node = 0; node < nodeCount; node++) forward(node, finishOrder);

  const backward = walker(groupBy(head, nodeCount), tail);
  let largest: number[] = [];
  for (const node of finishOrder.reverse()) {
    const part: number[] = [];
    backward(node, part);
    if (part.length > largest.length) largest = part;
  }
  const inside = new Uint8Array(nodeCount);
  for (const node of largest) inside[node] = 1;
  return inside;
}

/** A depth-first walk that lists nodes as it finishes them, and skips those that it met in earlier calls. */
function walker({ first, members }: Groups, farEnd: Int32Array): (start: number, finished: number[]) => void {
  const seen = new Uint8Array(first.length - 1);
  const cursor = first.slice();
  return (start, finished) => {
    const stack = seen[start] ? [] : [start];
    seen[start] = 1;
    while (stack.length > 0) {
      const node = stack[stack.length - 1];
      if (cursor[node] === first[node + 1]) {
        finished.push(node);
        stack.pop();
        continue;
      }
      const next = farEnd[members[cursor[node]++]];
      if (!seen[next]) stack.push(next);
      seen[next] = 1;
    }
  };
}
