import { type Engine, Machine } from '../../simulator/machine.js';
import { explainStop } from '../../src/run/explain.js';
import type { Program } from '../../src/run/program.js';

export interface Conditions {
  readonly engine: Engine;
  readonly input: ArrayLike<number>;
  readonly checks?: boolean;
  readonly maxCycles?: number;
}

export interface Observation {
  /** `finished`, `cycle-limit`, or the code of the violation or fault. */
  readonly ending: string;
  readonly line?: number;
  readonly output: string;
  readonly cycles: number;
  /** What a finished run has left outside the program's own data. */
  readonly litter: string[];
  /** What running back to cycle 0 has failed to restore. */
  readonly unrestored: string[];
}

/** Memory from here up, short of the stack, is the program's own to use. */
const FREE_MEMORY = 1 << 29;

/** Runs a compiled program until it stops, then all the way back. */
export function observe(program: Program, { maxCycles, ...options }: Conditions): Observation {
  const machine = new Machine(program, options);
  const stop = machine.run({ maxCycles });
  const { output, cycle: cycles } = machine;
  const diagnostic = explainStop(program.build, machine, stop);
  const isData = (address: number) =>
    address >= FREE_MEMORY ||
    program.checked.statics.some((data) => address >= data.address && address < data.address + data.length);
  const litter = stop.reason === 'finished' ? differences(machine, isData) : [];

  const { reason } = machine.runBack();
  const { pc, br, dir, outputWords, inputPosition } = machine;
  const isAtStart = reason === 'start' && pc === program.image.start && br === 0 && dir === 1;
  const unrestored = [
    ...differences(machine, () => false),
    ...(isAtStart ? [] : [`${reason} at PC = ${pc}, BR = ${br}, DIR = ${dir}`]),
    ...(outputWords.length === 0 && inputPosition === 0 ? [] : ['the output or input tape']),
  ];
  return {
    ending: diagnostic?.code ?? stop.reason,
    line: diagnostic?.line,
    output,
    cycles,
    litter,
    unrestored,
  };
}

function differences(machine: Machine, isExcused: (address: number) => boolean): string[] {
  return [
    ...[...machine.registers].flatMap((value, index) => (value === 0 ? [] : `$${index} = ${value}`)),
    ...machine
      .changedWords()
      .flatMap(({ address, value }) => (isExcused(address | 0) ? [] : `word ${address | 0} = ${value}`)),
    ...[...machine.garbage].map((value) => `garbage ${value}`),
  ];
}
