/** Tells what a file is written in, from its name or else from how it starts. */
import { janus } from '../languages/janus/language.js';
import { isJanusText } from '../languages/janus/recognise.js';
import { r } from '../languages/r/language.js';
import type { Language, LanguageName } from '../model/language.js';

export type FileKind = LanguageName | 'pal';

const PAL_NAME = /\.(pal|upal|pisa)$/i;
const PAL_HEADER = /^\s*;;\s*pendulum\s+pal\s+file/i;
const JANUS_NAME = /\.(ja|jan|janus|j2)$/i;

export const isPal = (file: string, text = ''): boolean => PAL_NAME.test(file) || PAL_HEADER.test(text);

/** Whether a folder search should take this for a program in R or Janus. */
export const isSourceName = (file: string): boolean => /\.r$/i.test(file) || JANUS_NAME.test(file);

export function kindOf(file: string, text = ''): FileKind {
  if (isPal(file, text)) return 'pal';
  return JANUS_NAME.test(file) || isJanusText(text) ? 'janus' : 'r';
}

export const languages: Readonly<Record<LanguageName, Language>> = { r, janus };

/** For a file that is not PAL. */
export const languageOf = (file: string, text = ''): Language =>
  kindOf(file, text) === 'janus' ? languages.janus : languages.r;
