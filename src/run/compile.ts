import { build } from '../compiler/build.js';
import { createRuntime } from '../languages/r/runtime.js';
import type { AnalyseOptions } from '../model/analysis.js';
import type { LanguageName } from '../model/language.js';
import { CompileError } from '../text/diagnostic.js';
import { languageOf, languages } from './languages.js';
import { Program } from './program.js';

export interface CompileOptions {
  /** The name that messages use, and that included paths are relative to. */
  readonly file?: string;
  /** Told from the file's name and the text unless given. */
  readonly language?: LanguageName;
  /** True unless given. */
  readonly optimise?: boolean;
  /** Keeps to the thesis's instruction fields, so that both PendVMs run the assembly. */
  readonly portable?: boolean;
  /** Lets Janus arithmetic wrap. */
  readonly wrap?: boolean;
  /** False allows a source with no main routine, whose subroutines can still be called and tested. */
  readonly requireMain?: boolean;
  readonly loader?: AnalyseOptions['loader'];
  /** @internal The loader's key for this file, so that an include which leads back to it is seen. */
  readonly key?: string;
}

/**
 * Source text to a program, in two halves. A front end parses and resolves it, and finds every error.
 * `build` lowers, optimises and emits what one entry routine reaches, so it runs once for each entry.
 */
export function compile(source: string, options: CompileOptions = {}): Program {
  const { file, key, loader, wrap = false, optimise = true, portable = false, requireMain = true } = options;
  const language = options.language ? languages[options.language] : languageOf(file ?? '', source);
  const { program: checked, errors } = language.analyse(source, { file, key, loader, requireMain, wrap });
  if (!checked) throw new CompileError(errors);
  const runtime = createRuntime();
  const program = new Program(checked, { optimise, portable, wrap }, (whole, entry) =>
    build(whole, { entry, optimise, portable, runtime }),
  );
  if (requireMain) program.buildMain();
  return program;
}
