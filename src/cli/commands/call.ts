import type { Machine } from '../../../simulator/machine.js';
import { readSource } from '../../io/sources.js';
import type { Contents } from '../../run/arguments.js';
import { argumentsAfter, movedArray, passArguments, prepareCall } from '../../run/call.js';
import { executableOf } from '../../run/executable.js';
import { parseArgument } from '../../run/named-arguments.js';
import { spellValue } from '../../run/spelling.js';
import { execute } from '../execute.js';
import { loadRoutines } from '../load.js';
import type { Options } from '../options.js';
import type { Outcome } from '../outcome.js';
import type { Terminal } from '../terminal.js';

export interface CallCommandOptions extends Options {
  readonly reverse?: boolean;
}

export async function call(
  [path, name, ...texts]: readonly [string, string, ...string[]],
  options: CallCommandOptions,
  terminal: Terminal,
): Promise<Outcome> {
  const program = loadRoutines(readSource(path), options);
  const args = texts.map((text) => parseArgument(program.checked, text));
  const prepared = prepareCall(program, name, args, options.reverse ?? false);
  let results: (readonly [string, Contents])[] | undefined;
  const finish = (machine: Machine) => {
    const violation = options.checks ? movedArray(prepared, machine) : undefined;
    if (violation) return violation;
    results = argumentsAfter(prepared, machine).map((value, index) => [
      prepared.passed[index]!.parameter.name,
      value,
    ]);
    return undefined;
  };
  const prepare = (machine: Machine) => passArguments(machine, prepared);
  const outcome = await execute(
    { executable: executableOf(prepared.build), prepare, finish },
    options,
    terminal,
  );
  return {
    ...outcome,
    fields: { ...outcome.fields, arguments: results && Object.fromEntries(results) },
    text: results
      ?.map(
        ([parameter, value], index) =>
          `${parameter} = ${spellValue(value, prepared.passed[index]!.parameter.shape?.kind)}\n`,
      )
      .join(''),
  };
}
