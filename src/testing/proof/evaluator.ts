/** The terms of the compiler's intermediate form, evaluated on a symbolic state. */
import type { Binary, Local, Target, Term } from '../../compiler/ir/types.js';
import type { Memory } from './memory.js';
import type { Monitor } from './monitor.js';
import { applyOperator } from './operators.js';
import type { Cell, Path } from './path.js';
import type { Truth, Word } from './terms.js';

/** The locals of one running routine. */
export type Locals = Map<Local, Cell>;

/** A place whose address has been worked out. */
export interface Located {
  get(): Word;
  set(value: Word): void;
}

function asksMonitor(term: Term): boolean {
  if (term.kind === 'load') return asksMonitor(term.address);
  return term.kind === 'ask' || ('left' in term && (asksMonitor(term.left) || asksMonitor(term.right)));
}

export class Evaluator {
  constructor(
    readonly path: Path,
    readonly memory: Memory,
    readonly monitor: Monitor,
  ) {}

  truth(term: Term, locals: Locals): Truth {
    return this.path.facts.decide(this.plainTruth(term, locals));
  }

  /** As `truth`, but the facts may say more about it. */
  plainTruth(term: Term, locals: Locals): Truth {
    return this.path.terms.isTrue(this.word(term, locals));
  }

  word(term: Term, locals: Locals): Word {
    const { terms } = this.path;
    switch (term.kind) {
      case 'constant':
        return terms.constant(term.value);
      case 'local':
        return this.path.get(locals.get(term.local)!);
      case 'load':
        return this.memory.read(this.word(term.address, locals));
      case 'binary':
        return this.#binary(term, locals);
      case 'ask':
        return terms.flag(
          this.monitor.answer(term.query, this.word(term.left, locals), this.word(term.right, locals)),
        );
      case 'outside':
        return terms.flag(this.monitor.outside(this.word(term.left, locals), this.word(term.right, locals)));
    }
  }

  #binary({ operator, left, right }: Binary, locals: Locals): Word {
    const { path } = this;
    const { terms } = path;
    if (operator === 'guards') return path.when(this.truth(left, locals), () => this.word(right, locals));
    if (operator !== '&&' && operator !== '||')
      return applyOperator(terms, operator, this.word(left, locals), this.word(right, locals));

    const first = this.truth(left, locals);
    const matters = operator === '&&' ? first : terms.not(first);
    // In a check the machine evaluates both sides, and the monitor would notice.
    const second =
      asksMonitor(right) || matters === terms.true
        ? this.truth(right, locals)
        : this.#truthGiven(matters, right, locals);
    return terms.flag(operator === '&&' ? terms.and(first, second) : terms.or(first, second));
  }

  /** It is right only when `given` holds. */
  #truthGiven(given: Truth, term: Term, locals: Locals): Truth {
    if (given === this.path.terms.false) return given;
    const leave = this.path.enter(given);
    const truth = this.truth(term, locals);
    leave();
    return truth;
  }

  locate(target: Target, locals: Locals): Located {
    const { path, memory } = this;
    if (target.kind === 'local') {
      const cell = locals.get(target.local)!;
      return { get: () => path.get(cell), set: (value) => path.set(cell, value) };
    }
    const address = this.word(target.address, locals);
    return { get: () => memory.read(address), set: (value) => memory.write(address, value) };
  }
}
