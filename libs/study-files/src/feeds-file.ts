import { isLoopback } from '@modeshare/bus';
import { parseDuration } from '@modeshare/studies';
import { name } from './study-schema.js';
import { keys, quantity, readYaml } from './yaml-file.js';
import { z } from 'zod';

/** A URL that the operator has asked to be polled. */
export interface Feed {
  dataset: string;
  url: string;
  /** Seconds. */
  every: number;
  timeout: number;
  append: boolean;
  /** Seconds. The polls of each such period are appended as one part. */
  gather?: number;
  filename?: string;
  headers: Record<string, string>;
}

const MAX_TIMEOUT_SECONDS = 1800;

/** No fault repeats a URL or a header, since either may hold a secret. */
export function readFeedsFile(text: string, fileName: string, environment: Partial<Record<string, string>>): Feed[] {
  const withSecrets = z.string().transform((written, context) =>
    written.replace(/\$\{(\w+)\}/g, (_, variable: string) => {
      if (environment[variable] === undefined) context.addIssue(`The variable ${variable} is not set.`);
      return environment[variable] ?? '';
    }),
  );
  const feed = keys({
    dataset: name,
    url: withSecrets.refine(isFetchable, 'Give an http or https URL, with any password in "headers".'),
    every: quantity(parseDuration, 'Between polls').refine((seconds) => seconds >= 1, 'Give 1s or more.'),
    timeout: quantity(parseDuration, 'For the whole download')
      .refine((seconds) => seconds > 0 && seconds <= MAX_TIMEOUT_SECONDS, 'Give a time above 0, up to 30m.')
      .default(60),
    append: z.boolean().default(false),
    gather: quantity(parseDuration, 'The period whose polls are appended as one part')
      .refine((seconds) => seconds >= 1, 'Give 1s or more.')
      .optional(),
    filename: name.optional(),
    headers: z
      .record(
        z.string().regex(/^[\w-]+$/, 'This is no name of a header.'),
        withSecrets.refine((value) => /^[ -~]*$/.test(value.trim()), 'A header is one line of ASCII.'),
      )
      .default({}),
  })
    .refine(({ url, headers }) => Object.keys(headers).length === 0 || !isFetchable(url) || isPrivate(new URL(url)), {
      path: ['url'],
      error: 'Headers are sent only over https.',
    })
    .refine(({ gather, append }) => gather === undefined || append, {
      path: ['gather'],
      error: 'Gathered polls are appended. Add "append: true".',
    });
  return readYaml(keys({ feeds: z.array(feed) }), text, fileName).feeds;
}

function isFetchable(text: string): boolean {
  if (!URL.canParse(text)) return false;
  const { protocol, username, password } = new URL(text);
  return ['http:', 'https:'].includes(protocol) && !username && !password;
}

function isPrivate({ protocol, hostname }: URL): boolean {
  return protocol === 'https:' || isLoopback(hostname);
}
