import { sum } from '@modeshare/numerics';
import { describe, expect, it } from 'vitest';
import { trafficModelFiles } from '../src/index.js';
import { isStronglyConnected, type Arc } from './reach.js';

const declared = (text: string, tag: string) => Number(new RegExp(`<${tag}> (.+)`).exec(text)![1]);

describe('trafficModelFiles', () => {
  const request = { links: 6000, zones: 80, seed: 3 };
  const [net, trips] = trafficModelFiles(request);
  const links = [...net.text.matchAll(/^\t(\d+)\t(\d+)(?:\t[\d.]+){8}\t;$/gm)].map((row): Arc => [row[1], row[2]]);

  it('has about the links asked for, each once, and a header that counts them', () => {
    expect(Math.abs(links.length / request.links - 1)).toBeLessThan(0.02);
    expect(new Set(links.map(String)).size).toBe(declared(net.text, 'NUMBER OF LINKS'));
    const nodes = new Set(links.flat().map(Number));
    expect([nodes.size, Math.max(...nodes)]).toEqual(Array(2).fill(declared(net.text, 'NUMBER OF NODES')));
  });

  it('connects every zone with no route through another', () => {
    expect(declared(net.text, 'FIRST THRU NODE')).toBe(81);
    expect(isStronglyConnected(links)).toBe(true);
    expect(isStronglyConnected(links.filter((ends) => ends.every((node) => Number(node) > 80)))).toBe(true);
  });

  it('has trips from every zone that add up to the declared total', () => {
    expect(trips.text.match(/^Origin \d+\n +\d+ :/gm)).toHaveLength(80);
    const flows = [...trips.text.matchAll(/: +([\d.]+);/g)].map((entry) => Number(entry[1]));
    expect(sum(flows)).toBeCloseTo(declared(trips.text, 'TOTAL OD FLOW'), 4);
  });

  it('gives the same files for the same seed', () => {
    expect(trafficModelFiles(request)).toEqual([net, trips]);
  });

  it('refuses more zones than the streets can hold', () => {
    expect(() => trafficModelFiles({ links: 1000, zones: 400, seed: 1 })).toThrow(/12 links a zone/);
  });
});
