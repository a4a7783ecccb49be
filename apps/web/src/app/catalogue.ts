import { declarationOf, isStudyKind, STUDY_KINDS, type StudyDeclaration, type StudyKind } from '@modeshare/studies';
import type { Study } from './records.js';

/** Those that the home page offers. */
export const OFFERED: StudyKind[] = ['plan', 'impact', 'bikeshare', 'ridehail', 'fuel', 'index'];

export function declarationFor(study: Study): StudyDeclaration | undefined {
  const kind = STUDY_KINDS.find((one) => one in study);
  return kind && declarationOf(kind);
}

/** The declaration of a study that has a form. */
export function withForm(kind: string): StudyDeclaration & Required<Pick<StudyDeclaration, 'form'>> {
  const declaration = isStudyKind(kind) ? declarationOf(kind) : undefined;
  if (!declaration?.form) throw new Error(`The app has no form for "${kind}".`);
  return { ...declaration, form: declaration.form };
}
