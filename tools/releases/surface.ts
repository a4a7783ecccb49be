// A public surface is a list of lines, such as "plan > --budget: takes a value". Each says that one thing exists, or its type.

const REQUIRED = ': required';

const pathOf = (line: string): string => line.replace(/: [^>]*$/, '');

export function sorted(lines: string[]): string[] {
  return [...new Set(lines)].sort();
}

/** Without the lines that say only that something exists, where another gives its type. */
export function shortened(lines: string[]): string[] {
  const typed = new Set(lines.filter((line) => line !== pathOf(line) && !line.endsWith(REQUIRED)).map(pathOf));
  return sorted(lines).filter((line) => !typed.has(line));
}

/** What a program that was written against the `released` lines would miss today, or would now have to give. */
export function breaksOf(released: string[], today: string[]): string[] {
  const [before, now] = [new Set(released), new Set(today)];
  const gone = released.filter(
    (line) => !line.endsWith(REQUIRED) && ![line, widened(line), withheld(line)].some((one) => now.has(one)),
  );
  const paths = new Set(released.map(pathOf));
  // What is new may require what it likes.
  const isInReleased = (line: string): boolean => paths.has(line.slice(0, line.lastIndexOf(' > ')));
  const demanded = today.filter((line) => line.endsWith(REQUIRED) && !before.has(line) && isInReleased(line));
  return [...gone.map((line) => `Gone: ${line}`), ...demanded.map((line) => `New: ${line}`)];
}

/** Any text includes each choice of text, and any number each whole one. */
function widened(line: string): string {
  return line.replace(/: "[^"]*"$/, ': string').replace(/: integer$/, ': number');
}

/** An error of the learning model, or of its terms in a regression, is null where it is known not to cover. Its key must remain. */
function withheld(line: string): string {
  return / > (learning|demand shock|(variance of )?perceived quality) > (.* > )?(stdError|statistic|pValue|lower|upper)(\[\])?: number$/.test(
    line,
  )
    ? pathOf(line)
    : line;
}

/** Every key of a JSON value, with its type. A null stands for a figure that is undefined, so it gives no type. */
export function keysOf(value: unknown, path: string): string[] {
  if (value === null) return [path];
  if (Array.isArray(value))
    return [path, `${path}: array`, ...sorted(value.flatMap((item) => keysOf(item, `${path}[]`)))];
  if (typeof value !== 'object') return [path, `${path}: ${typeof value}`];
  return [path, `${path}: object`, ...Object.entries(value).flatMap(([key, held]) => keysOf(held, `${path} > ${key}`))];
}

/**
 * Left out are the protos' fields that are not public, the steps and services that a run took, and the reasons why
 * rows were left out. So are the keys that say that an estimate failed, which a better estimator may stop giving.
 */
const NOT_PROMISED = / > (setting|jobIds|problem|doubt)\b| > code > | > (files\[\]|data) > leftOut > /;

export function publicKeysOf(value: unknown, path: string): string[] {
  return keysOf(value, path).filter((line) => !NOT_PROMISED.test(line));
}
