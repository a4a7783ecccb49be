import type { Random } from '@modeshare/numerics';
import { shuffled } from './draws.js';

const words = (text: string): string[] => text.trim().split(/\s+/);

const STEMS = words(`
  Alder Amber Apple Ash Aspen Barley Beacon Beech Birch Bramble Briar Chalk Cherry Clay Clover Copper Crane Elder Elm
  Fallow Fern Flax Flint Fox Hare Hazel Heather Heron Holly Ivy Kiln Lark Linden Maple Marl Mill Moss Oak Otter Pine
  Reed Rook Rowan Rush Rye Salt Sedge Slate Sorrel Swan Teal Thorn Willow Wren Yarrow Yew`);
const ENDINGS = words(`
  bank bourne brook bury combe cote croft dale dene field ford gate grove holme hurst leigh mead mere moor stead ton
  vale well wick wood worth`);

/** Gives each key an invented place name of its own, such as Larkmead, and the same one whenever it is asked again. */
export function placeNamer(random: Random): (key: string) => string {
  const pool = shuffled(
    STEMS.flatMap((stem) => ENDINGS.filter((ending) => stem.at(-1) !== ending[0]).map((ending) => stem + ending)),
    random,
  );
  const given = new Map<string, string>();
  return (key) => {
    const name = given.get(key) ?? pool[given.size % pool.length];
    given.set(key, name);
    return name;
  };
}
