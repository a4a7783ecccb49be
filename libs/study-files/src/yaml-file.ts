import { didYouMean, InputError, MAX_NESTING, nestedTooDeep, oneOfThese } from '@modeshare/diagnostics';
import { CST, Document, isMap, isNode, isScalar, isSeq, Lexer, LineCounter, parseDocument, Parser } from 'yaml';
import { z } from 'zod';

const MAX_LENGTH = 100_000;
const FAULTS_SHOWN = 20;

interface Fault {
  offset: number;
  message: string;
}

/** Reads YAML, or JSON, against a schema. All of its faults come at once, each with its line. */
export function readYaml<Schema extends z.ZodType>(schema: Schema, text: string, fileName: string): z.output<Schema> {
  if (text.length > MAX_LENGTH) throw new InputError(`${fileName} is longer than the limit of 100,000 characters.`);
  checkDepth(text, fileName);
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, logLevel: 'error' });
  const refuse = (faults: Fault[]): never => {
    const lines = faults
      .toSorted((a, b) => a.offset - b.offset)
      .map(({ offset, message }) => `${fileName}, line ${lineCounter.linePos(offset).line}: ${message}`);
    const more = lines.length - FAULTS_SHOWN;
    throw new InputError([...lines.slice(0, FAULTS_SHOWN), ...(more > 0 ? [`… and ${more} more.`] : [])].join('\n'));
  };
  if (document.errors.length > 0) refuse(document.errors.map(({ pos, message }) => ({ offset: pos[0], message })));

  let value: unknown;
  try {
    value = document.toJS();
  } catch (error) {
    refuse([{ offset: 0, message: error instanceof Error ? error.message : String(error) }]);
  }
  const { data, error } = schema.safeParse(value, { error: wordsFor });
  return error ? refuse(error.issues.flatMap((issue) => faultsOf(issue, document))) : data;
}

/** The parser calls itself for each level that it closes, so it is stopped while it is still opening them. */
function checkDepth(text: string, fileName: string): void {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    Array.from(parser.next(lexeme));
    if (parser.stack.filter(CST.isCollection).length <= MAX_NESTING) continue;
    throw nestedTooDeep(`${fileName}, line ${text.slice(0, parser.offset).split('\n').length}: This`);
  }
}

/** The same check, of a value that a program gave. */
export function readValue<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  const { data, error } = schema.safeParse(value, { error: wordsFor });
  if (!error) return data;
  const faults = error.issues.flatMap((issue) => faultsOf(issue, new Document()));
  throw new InputError(faults.map(({ message }) => message).join('\n'));
}

/** A transform that reads a value as the command line would, and makes an issue of its complaint. */
export function parsedBy<T>(parse: (text: string) => T): (written: string | number, context: z.RefinementCtx) => T {
  return (written, context) => {
    try {
      return parse(String(written));
    } catch (error) {
      context.addIssue(error instanceof Error ? error.message : String(error));
      return z.NEVER;
    }
  };
}

/** Such as 25km or 10%. */
export function quantity<T>(parse: (text: string) => T, description: string): z.ZodType<T, string | number> {
  return z.union([z.string(), z.number()]).describe(description).transform(parsedBy(parse));
}

/** An object that refuses keys which it does not know, and suggests those that it does. */
export function keys<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const known = Object.keys(shape);
  return z.strictObject(shape, {
    // A line for each key: `faultsOf` parts them again.
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? issue.keys.map((key) => didYouMean(key, known).trim() || `The keys here are ${known.join(', ')}.`).join('\n')
        : undefined,
  });
}

function wordsFor(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return 'It is missing.';
  if (issue.code === 'invalid_value') return oneOfThese(issue.input, issue.values.map(String));
  if (issue.code !== 'invalid_type') return undefined;
  if (issue.expected === 'string') return 'Give text. Put it in quotes if it looks like a number.';
  return ['object', 'record'].includes(issue.expected) ? 'Give lines of the form "key: value".' : undefined;
}

function faultsOf(issue: z.core.$ZodIssue, document: Document): Fault[] {
  const at = (path: PropertyKey[], message: string): Fault => ({
    offset: offsetOf(document, path),
    message: path.length > 0 ? `${path.join('.')}: ${message}` : message,
  });
  if (issue.code === 'unrecognized_keys') {
    const hints = issue.message.split('\n');
    return issue.keys.map((key, k) => at([...issue.path, key], `There is no such key. ${hints[k]}`));
  }
  if (issue.code === 'invalid_key') return issue.issues.map(({ message }) => at(issue.path, message));
  // Of a value's several forms, the one that it was meant to have is the one whose type it has.
  const meant =
    issue.code === 'invalid_union' &&
    issue.errors.find((inner) => inner.some(({ code, path }) => code !== 'invalid_type' || path.length > 0));
  if (!meant) return [at(issue.path, issue.message)];
  return meant.flatMap((inner) => faultsOf({ ...inner, path: [...issue.path, ...inner.path] }, document));
}

/** Of the last key on the path that the file has. */
function offsetOf(document: Document, path: PropertyKey[]): number {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  for (const key of path) {
    const pair = isMap(node)
      ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === key)
      : undefined;
    node = isSeq(node) ? node.items[Number(key)] : pair?.value;
    const marked = pair?.key ?? node;
    if (isNode(marked)) offset = marked.range?.[0] ?? offset;
  }
  return offset;
}
