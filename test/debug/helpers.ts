import { readFileSync } from 'node:fs';
import { compile, type CompileOptions } from '../../src/run/compile.js';
import { type DebugOptions, DebugSession } from '../../src/debug/session.js';
import { fileLoader } from '../../src/io/sources.js';
import { assemble } from '../../src/pal/assemble.js';

export type Settings = DebugOptions & Pick<CompileOptions, 'optimise' | 'portable' | 'wrap' | 'file'>;

export function debug(text: string, settings: Settings = {}) {
  const { optimise = false, file = 'main.r', portable, wrap, ...options } = settings;
  const requireMain = !options.entry;
  return new DebugSession(
    compile(text, { file, optimise, portable, wrap, loader: fileLoader, requireMain }),
    options,
  );
}

export function debugSample(name: string, options: Settings = {}) {
  const file = `samples/${name}.r`;
  return debug(readFileSync(file, 'utf8'), { file, ...options });
}

/** Calls, an `rcall`, recursion, a loop and an array, each on a line of its own. */
export const TOUR = `(defword total 0)
(defarray squares 0 0 0 0)
(defsub add (x amount)
  (x += amount)
  (total ++))
(defsub count-down (n)
  (if (n > 0) then
    (call count-down (n - 1))
    (total += 10)))
(defmain tour
  (scope (a)
    (call add a 5)
    (println a)
    (rcall add a 5))
  (call count-down 3)
  (for i = 0 to 3
    ((squares _ i) += (i * i)))
  (println total))
`;

/** Counts to 3 by calling a routine, which it then calls once in reverse. */
export const COUNTER_PAL = `;; pendulum pal file
        .start main
count:  DATA 0
table:  DATA 7
        DATA 8
top:    BRA bottom
bump:   SWAPBR $2
        NEG $2
        EXCH $4 $3      ; count is in $4
        ADDI $4 1
        EXCH $4 $3
bottom: BRA top
main:   START
        ADDI $3 count
        ADDI $6 3
again:  BNE $5 $0 next
        BRA bump
        ADDI $5 1
next:   BNE $5 $6 again
        RBRA bump
        SHOW $0
        SHOW $5
        FINISH
`;

export const programText = (name: string) =>
  readFileSync(new URL(`programs/${name}`, import.meta.url), 'utf8');

export const debugPal = (text = COUNTER_PAL) => new DebugSession(assemble(text, { file: 'counter.pal' }));

/** The assembly that the compiler writes, opened as a file of its own. */
export const palOf = (text: string, optimise = false) =>
  new DebugSession(assemble(compile(text, { optimise }).pal));

export function stoppedAt(where: string | number, condition?: string, session = debug(TOUR)) {
  const id = session.addBreakpoint(where, condition);
  session.forward('continue');
  session.remove(id);
  return session;
}

/** The name, the line, and the values before and after, of each change that `continue` stops at. */
export function changesOf(session: DebugSession, way: 'forward' | 'backward') {
  const changes = [];
  for (let halt = session[way]('continue'); halt.reason === 'change'; halt = session[way]('continue'))
    changes.push(halt.change);
  return changes;
}
