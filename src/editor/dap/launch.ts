/** From the arguments of `launch` to a debug session. */
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { DebugSession } from '../../debug/session.js';
import { unreadable } from '../../io/files.js';
import { fileKey } from '../../io/sources.js';
import { assemble } from '../../pal/assemble.js';
import { compile } from '../../run/compile.js';
import { INPUT_FORMATS, parseInput, type Input, type InputFormat } from '../../run/input.js';
import { isPal } from '../../run/languages.js';
import { decodeText } from '../../text/decode.js';
import type { Diagnostic } from '../../text/diagnostic.js';
import { usageError } from '../../text/usage-error.js';
import { editorLoader, readRegularFile } from '../files.js';

export interface LaunchArguments {
  readonly program: string;
  readonly cwd?: string;
  readonly stopOnEntry?: boolean;
  readonly stopAtEnd?: boolean;
  readonly noDebug?: boolean;
  readonly optimise?: boolean;
  readonly portable?: boolean;
  readonly wrap?: boolean;
  readonly input?: string | readonly number[];
  readonly inputFormat?: InputFormat;
  readonly inputLength?: boolean;
}

function read(path: string): Uint8Array {
  try {
    return readRegularFile(path);
  } catch (error) {
    throw unreadable(path, error);
  }
}

function inputOf({
  input = '',
  inputFormat: format = 'numbers',
  inputLength,
  cwd = '.',
}: LaunchArguments): Input {
  if (!INPUT_FORMATS.includes(format))
    throw usageError(`\`inputFormat\` is one of ${INPUT_FORMATS.join(', ')}`);
  const withLength = inputLength === true;
  const numbers = (text: string) =>
    parseInput(Buffer.from(text), { file: 'input', format: 'numbers', withLength });
  if (Array.isArray(input)) return numbers(input.join(' '));
  if (typeof input !== 'string') throw usageError('`input` is a file, or a list of numbers');
  const file = resolve(cwd, input);
  const isNumbers = input === '' || (/^[-\d\s,]+$/.test(input) && !existsSync(file));
  return isNumbers ? numbers(input) : parseInput(read(file), { file, format, withLength });
}

/** Throws a `CompileError` or a `UsageError`. */
export function launch(args: LaunchArguments): { session: DebugSession; warnings: readonly Diagnostic[] } {
  const { program, cwd = '.', optimise = false, portable, wrap } = args;
  const file = resolve(cwd, program);
  const text = decodeText(read(file));
  const subject = isPal(file, text)
    ? assemble(text, { file, portable })
    : compile(text, { file, key: fileKey(file), loader: editorLoader(), optimise, portable, wrap });
  const { words, warnings } = inputOf(args);
  return { session: new DebugSession(subject, { input: words }), warnings };
}
