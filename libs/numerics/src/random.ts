/** Draws uniformly from [0, 1). */
export type Random = () => number;

/** 2³² over the golden ratio. */
const GOLDEN = 0x9e3779b9;

/** A Weyl sequence put through MurmurHash3's finaliser. The same seed gives the same draws on every machine. */
export function seededRandom(seed: number): Random {
  let state = scramble(seed);
  return () => {
    state = (state + GOLDEN) | 0;
    return (scramble(state) >>> 0) / 2 ** 32;
  };
}

/**
 * One of a seed's many independent streams: Blackman and Vigna's xoshiro128**. The draws of `seededRandom` are all
 * stretches of one cycle of 2³² numbers, so thousands of long ones would overlap.
 */
export function seededStream(seed: number, stream: number): Random {
  let a = scramble(seed + GOLDEN);
  let b = scramble(a + scramble(stream));
  let c = scramble(b + GOLDEN);
  let d = scramble(c + a);
  return () => {
    const bits = Math.imul(rotate(Math.imul(b, 5), 7), 9);
    const shifted = b << 9;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = rotate(d, 11);
    return (bits >>> 0) / 2 ** 32;
  };
}

/** A standard normal draw, by Box and Muller. */
export function normal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

function rotate(bits: number, by: number): number {
  return (bits << by) | (bits >>> (32 - by));
}

function scramble(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}
