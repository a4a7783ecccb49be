/** Something that the user should know about a result. A warning may change their trust in it; a note will not. */
export interface Notice {
  level: 'warning' | 'note';
  /** A stable name for the kind of notice, such as `unknown-zones`. */
  kind: string;
  message: string;
}

export function warning(kind: string, message: string): Notice {
  return { level: 'warning', kind, message };
}

export function note(kind: string, message: string): Notice {
  return { level: 'note', kind, message };
}
