import type { Origin } from '../model/debug-info.js';
import type { Executable } from './executable.js';
import { spanLine, type Span } from '../text/source.js';
import { chargeLibraryToCallers } from './library-share.js';

export interface RoutineCost {
  readonly name: string;
  readonly file: string;
  readonly line: number;
  /** Spent in the routine's own statements, inlined or not; what it calls counts for the callee. */
  readonly cycles: number;
}

export interface LineCost {
  readonly file: string;
  readonly line: number;
  readonly text: string;
  readonly cycles: number;
}

/** Both lists start with the dearest, and each adds up to the cycles of the run. */
export interface Profile {
  readonly routines: readonly RoutineCost[];
  readonly lines: readonly LineCost[];
}

/** Whom the cycles at one address are charged to. */
interface Account {
  readonly routine: { readonly name: string; readonly span: Span };
  readonly line: Span;
}

/** Library code that was inlined is charged to the line that needed it. */
function usersLine({ span, inlined }: Origin): Span {
  return span.source.isLibrary && inlined ? usersLine(inlined.at) : span;
}

/** Assembly has no routines, so each label stands for the code up to the next. */
function palAccounts({ labels, spans }: Executable['image']): (Account | undefined)[] {
  const labelAt = new Map([...labels].map(([name, address]) => [address, name]));
  let routine: Account['routine'] | undefined;
  return (spans ?? []).map((line, address) => {
    if (!line) return undefined;
    if (labelAt.has(address) || !routine) routine = { name: labelAt.get(address) ?? '(start)', span: line };
    return { routine, line };
  });
}

function accountFinder({ image, build }: Executable): (address: number) => Account | undefined {
  if (!build) {
    const accounts = palAccounts(image);
    return (address) => accounts[address];
  }
  return (address) => {
    const origin = build.debug.originAt(address);
    return origin && { routine: origin.routine.versionOf ?? origin.routine, line: usersLine(origin) };
  };
}

function dearestFirst<Cost extends { cycles: number }>(costs: Map<unknown, Cost>): Cost[] {
  return [...costs.values()].sort((a, b) => b.cycles - a.cycles);
}

const placeOf = (span: Span) => ({ file: span.source.name, line: spanLine(span) });

/** Sums up the cycles that a run spent at each address. */
export function profile(executable: Executable, counts: Float64Array): Profile {
  const accountAt = accountFinder(executable);
  const routines = new Map<Account['routine'], RoutineCost>();
  const lines = new Map<string, LineCost>();
  const charge = (by: Float64Array, add: (account: Account, cycles: number) => void) =>
    by.forEach((cycles, address) => {
      const account = cycles > 0 && accountAt(address);
      if (account) add(account, cycles);
    });
  charge(counts, ({ routine }, more) => {
    const cycles = more + (routines.get(routine)?.cycles ?? 0);
    routines.set(routine, { name: routine.name, ...placeOf(routine.span), cycles });
  });
  charge(
    executable.build ? chargeLibraryToCallers(executable.build, counts) : counts,
    ({ line: span }, more) => {
      const { file, line } = placeOf(span);
      const key = `${line}:${file}`;
      const text = lines.get(key)?.text ?? span.source.lineText(line).trim();
      lines.set(key, { file, line, text, cycles: more + (lines.get(key)?.cycles ?? 0) });
    },
  );
  return { routines: dearestFirst(routines), lines: dearestFirst(lines) };
}
