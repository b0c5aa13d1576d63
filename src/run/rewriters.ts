/** Each language's formatter and inverter. Only what rewrites source imports this. */
import { janusRewriter } from '../languages/janus/rewrite/index.js';
import { rRewriter } from '../languages/r/rewrite/index.js';
import type { LanguageName, Rewriter } from '../model/language.js';
import { languageOf } from './languages.js';

export const rewriters: Readonly<Record<LanguageName, Rewriter>> = { r: rRewriter, janus: janusRewriter };

/** For a file that is not PAL. */
export const rewriterOf = (file: string, text = ''): Rewriter => rewriters[languageOf(file, text).name];
