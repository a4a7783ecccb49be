/** Something that the user should know about a result. A warning may change their trust in it; a note will not. */
export interface Notice {
  level: 'warning' | 'note';
  /** A stable name for the kind of notice, such as `unknown-zones`. */
  kind: string;
  message: string;
  /** For the run's check of its options: one by its key in a study file, or an entry of one, as `assume.NAME`. */
  option?: string;
}

export function warning(kind: string, message: string): Notice {
  return { level: 'warning', kind, message };
}

export function note(kind: string, message: string): Notice {
  return { level: 'note', kind, message };
}

/** For an option that the study hands to its jobs unread. */
export function hadEffect(option: string): Notice {
  return { level: 'note', kind: 'effect', message: '', option };
}

/** If the option was given, the run warns that it "had no effect, since" `reason`; unless another job could use it. */
export function noEffect(option: string, reason: string): Notice {
  return { level: 'warning', kind: 'no-effect', message: reason, option };
}

/** When some options can change nothing, and why. */
type NoEffectRule = [holds: unknown, options: string[], reason: string];

/** A notice for each option, by the first of its rules that holds. */
export function noEffects(...rules: NoEffectRule[]): Notice[] {
  const notices = rules.flatMap(([holds, options, reason]) =>
    holds ? options.map((one) => noEffect(one, reason)) : [],
  );
  return notices.filter(({ option }, k) => notices.findIndex((other) => other.option === option) === k);
}
