import { REGISTER_COUNT } from '../../instructions.js';
import type { Place } from '../../place.js';
import { returnOf } from '../graph/graph.js';
import { HISTORY_SEARCH_LENGTH } from '../tuning.js';
import { followedBy } from '../values/history.js';
import { isConstant, type Value } from '../values/values.js';
import type { Path } from './path.js';
import type { Callee } from './summary.js';

/** A call of a routine that only computes on registers, such as a multiplication. */
export interface PureCall {
  /** The place of its `SWAPBR`. */
  readonly routine: Place;
  /** A bit for each register that it uses, other than the link. */
  readonly used: number;
  readonly before: readonly Value[];
  readonly after: readonly Value[];
  readonly cycles: Value;
}

/**
 * A routine that is called in reverse on the very results of an earlier call retraces that call. So it
 * gives back the earlier arguments, in as many cycles, and need not be run. Gives whether that was so.
 */
function undoPureCall(path: Path, routine: Place, link: number): boolean {
  const { algebra, registers } = path;
  for (let node = path.pureCalls, left = HISTORY_SEARCH_LENGTH; node && left > 0; node = node.older, left--) {
    const { routine: earlier, used, before, after, cycles } = node.item;
    if (earlier.pc !== routine.pc || earlier.dir === routine.dir) continue;
    if (
      after.some(
        (value, register) =>
          (used >> register) & 1 && value !== registers[register] && value !== path.read(register),
      )
    )
      continue;
    before.forEach((value, register) => (used >> register) & 1 && (registers[register] = value));
    registers[link] = algebra.apply('-', algebra.zero, registers[link]!);
    path.fuel = algebra.apply('-', path.fuel, cycles);
    path.testFuel();
    return true;
  }
  return false;
}

function applySummary(path: Path, { summary }: Callee, link: number): void {
  const { algebra, registers, analysis } = path;
  for (let register = 0; register < REGISTER_COUNT; register++) {
    const bit = 1 << register;
    if ((summary.used & ~summary.preserved & bit) === 0) continue;
    if (summary.zeroed & bit) {
      registers[register] = algebra.zero;
    } else if (register === link && summary.negatesLink) {
      registers[register] = algebra.apply('-', algebra.zero, registers[register]!);
    } else {
      path.block.push({ kind: 'fetch', result: (registers[register] = algebra.opaque()), register });
    }
  }
  path.stored = registers.slice();
  if (summary.changesWords) path.words = followedBy(path.words, { kind: 'change' });
  if (summary.changesTags) path.tags = followedBy(path.tags, { kind: 'change' });
  analysis.changes.words ||= summary.changesWords;
  analysis.changes.tags ||= summary.changesTags;
}

/** A failure leaves the machine where the interpreter makes the call, and finds that the callee does not admit it. */
function requireZeros(path: Path, set: number): void {
  const { algebra, registers } = path;
  let failure = algebra.zero;
  for (let register = 0; register < REGISTER_COUNT && set !== 0; register++) {
    if (((set >> register) & 1) === 0) continue;
    failure = algebra.apply('|', failure, registers[register]!);
    if (path.stored[register] === registers[register]) path.stored = path.stored.with(register, algebra.zero);
    registers[register] = algebra.zero;
  }
  path.guard(failure);
}

/** Registers go to a callee and come back in memory, so nothing is lost if it exits and never returns. */
export function call(path: Path, start: Place): void {
  const { algebra, analysis, registers } = path;
  const routine = returnOf(start);
  const link = analysis.job.image.code[routine.pc]!.changed;
  if (undoPureCall(path, routine, link)) return;

  let zeroRegisters = 0;
  let otherConstants = 0;
  for (let register = 0; register < REGISTER_COUNT; register++) {
    const value = path.read(register);
    if (value === algebra.zero) zeroRegisters |= 1 << register;
    else if (isConstant(value)) otherConstants |= 1 << register;
  }
  const callee = analysis.findCallee(start, zeroRegisters, otherConstants);
  if (callee) requireZeros(path, callee.summary.needsZero & callee.summary.used & ~zeroRegisters);
  if (path.ended) return;
  path.commit();
  if (!callee) {
    path.begin(start);
    return path.guard(algebra.constant(1));
  }
  analysis.callees.add(callee);
  path.storeRegisters();
  const { fuel } = path;
  const before = registers.slice();
  path.block.push({ kind: 'call', callee, fuel, result: (path.fuel = algebra.opaque()) });
  path.untested = 0;
  applySummary(path, callee, link);
  if (callee.isPure && callee.summary.negatesLink) {
    const used = callee.summary.used & ~(1 << link);
    const cycles = algebra.apply('-', fuel, path.fuel);
    path.pureCalls = followedBy(path.pureCalls, { routine, used, before, after: registers.slice(), cycles });
  }
  path.begin(routine);
}

export function returnFromRoutine(path: Path): void {
  path.testFuel();
  path.commit();
  if (path.ended) return;
  path.storeRegisters();
  path.block.push({ kind: 'return', fuel: path.fuel });
  path.analysis.returns.push(path.registers.map((_, register) => path.read(register)));
  path.ended = true;
}
