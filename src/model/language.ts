/** What a front end provides. No other code asks which language it serves. */
import type { SourceFile } from '../text/source.js';
import type { AnalyseOptions, Analysis } from './analysis.js';
import type { Explanation, Failure, Finding } from './failures.js';
import type { CheckedProgram, Expression, Variable } from './tree.js';
import type { Token } from '../text/token.js';

export type LanguageName = 'r' | 'janus';

export interface Language {
  readonly name: LanguageName;
  /** As prose writes it. */
  readonly title: string;
  /** What it calls a subroutine, and the statement that runs one in reverse. */
  readonly terms: { readonly subroutine: string; readonly inverseCall: string };
  /** The words that begin or join its forms, for completion. */
  readonly keywords: readonly string[];
  /** It does not throw, whatever the text. */
  analyse(text: string, options?: AnalyseOptions): Analysis;
  /**
   * An expression typed at the debugger or on the command line. It sees the program's data and constants,
   * and `variables`, of which a later hides an earlier. Throws a `CompileError`.
   */
  analyseExpression(text: string, program: CheckedProgram, variables?: Iterable<Variable>): Expression;
  /** From the language's own lexer. It forgives anything, and leaves out only white space. */
  tokens(source: SourceFile): readonly Token[];
  /** Two spellings are one name if this gives the same for both. */
  foldName(name: string): string;
  /** An element of an array as a program would write it, such as `(a _ 3)` or `m[1][2]`. */
  elementName(array: string, indices: readonly number[]): string;
  /** How it writes the elements of an array. Without it, they stand bare between spaces. */
  readonly listSyntax?: { readonly open: string; readonly separator: string; readonly close: string };
  /** Whether its static data is, to the programmer, the variables of the main routine. */
  readonly hasMainVariables?: boolean;
  /** Puts a failed check into words. */
  explain(failure: Failure, finding: Finding): Explanation;
}

/** Source text from source text. It is apart from `Language` so that only the commands that need it load it. */
export interface Rewriter {
  /** Keeps every comment and the spelling of every token. Throws a `CompileError` for a syntax error. */
  format(source: SourceFile): string;
  /** The text with every subroutine, or just `sub`, replaced by its inverse. Throws a `CompileError` or a `UsageError`. */
  invert(source: SourceFile, options?: AnalyseOptions & { readonly sub?: string }): string;
  /** The innermost statement at an offset, and the text of its inverse. It works in a file with errors. */
  inverseAt(source: SourceFile, offset: number): { start: number; end: number; inverse: string } | undefined;
}
