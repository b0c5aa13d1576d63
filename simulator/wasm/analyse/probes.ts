/** A probe that fires, or that would ask the monitor, fails the transaction: the interpreter then makes it again. */
import { hasFallback, traitsOf } from '../../formula-traits.js';
import type { Formula } from '../../formula.js';
import { events, PROBE_SHIFT } from '../../interpreter/profile.js';
import type { Execute } from '../graph/graph.js';
import { answers, QUESTION } from '../layout.js';
import { MAX_EAGER_FORMULA_PARTS } from '../tuning.js';
import { isNegation } from '../values/algebra.js';
import { truthOf } from '../values/facts.js';
import { followedBy } from '../values/history.js';
import { isConstant, leftOf, rightOf, type Value } from '../values/values.js';
import { locate, type AccessSite } from './locate.js';
import { hasDeferredTags, load, loadAnywhere, makeStoresConditional, store } from './memory-access.js';
import { headerCell, storesOf, type Path } from './path.js';
import type { Side, Statement } from './statements.js';

type Select = Formula & { kind: 'select' };

/** Evaluates the formulas of one place on values. */
class Evaluator {
  readonly #path: Path;
  readonly #site: AccessSite;
  /** Inside the sides of selects, 1 if they are the ones picked and otherwise 0. */
  #condition: Value | undefined;
  /** In an attempt, a failure only calls the host, so nothing is guessed that a new translation would have to mend. */
  readonly #isAttempt: boolean;

  constructor(path: Path, pc: number, isAttempt: boolean) {
    this.#isAttempt = isAttempt;
    this.#path = path;
    this.#site = { pc, shift: PROBE_SHIFT };
  }

  /** Fails unless the formula is 0. `number` is that of its probe at the place, from 1. */
  test(formula: Formula, number: number): void {
    const path = this.#path;
    if (
      formula.kind === 'select' &&
      !this.#isAttempt &&
      hasFallback(formula) &&
      path.analysis.guesses.rulesOutFallback(formula)
    ) {
      path.guard(path.algebra.not(this.#valueOf(formula.condition)));
    } else if (formula.kind === 'select' && !path.choiceFailure) {
      this.#pick(formula, false, (side) => (this.test(side, number), path.algebra.zero));
    } else if (formula.kind === 'ask' && this.#isAttempt) {
      const [left, right] = [this.#valueOf(formula.left), this.#valueOf(formula.right)];
      const { algebra } = path;
      const question = [algebra.constant(number), algebra.constant(formula.query), left, right];
      if (!path.ended && path.deferred.length === 0) {
        question.forEach((value, at) =>
          path.statements.push({ kind: 'store', cell: headerCell(algebra, QUESTION + at), value }),
        );
      }
      path.guard(algebra.constant(1));
    } else {
      const value = this.#valueOf(formula);
      path.guard(value);
      if (!this.#condition && !path.choiceFailure && !this.#isAttempt) learnZero(path, value);
    }
  }

  #valueOf(formula: Formula): Value {
    const path = this.#path;
    const { algebra } = path;
    switch (formula.kind) {
      case 'constant':
        return algebra.constant(formula.value);
      case 'register':
        return path.read(formula.index);
      case 'load': {
        const address = this.#valueOf(formula.address);
        const isPlain = path.analysis.guesses.rulesOut(this.#site.pc, events.oddLoad);
        return isPlain ? load(path, 'words', address, this.#site) : loadAnywhere(path, address);
      }
      case 'binary':
        return algebra.apply(formula.operator, this.#valueOf(formula.left), this.#valueOf(formula.right));
      case 'select':
        return this.#pick(formula, true, (side) => this.#valueOf(side));
      case 'lookup':
        return algebra.lookUp(formula.table, this.#valueOf(formula.key));
      case 'tag':
        return load(path, 'tags', this.#valueOf(formula.address), this.#site);
      case 'set-tag': {
        const [address, value] = [this.#valueOf(formula.address), this.#valueOf(formula.value)];
        const location = locate(path, address, this.#site);
        if (!path.ended) store(path, { space: 'tags', address, location, value, condition: this.#condition });
        return algebra.zero;
      }
      case 'ask':
        path.guard(algebra.constant(1));
        return algebra.zero;
    }
  }

  #pick(formula: Select, givesValue: boolean, evaluate: (side: Formula) => Value): Value {
    const path = this.#path;
    const { algebra } = path;
    const condition = this.#valueOf(formula.condition);
    const truth = truthOf(path.facts, condition);
    if (truth !== undefined) return evaluate(truth ? formula.then : formula.else);
    if (traitsOf(formula.then).isPure && traitsOf(formula.else).isPure) {
      const [yes, no] = [this.#valueOf(formula.then), this.#valueOf(formula.else)];
      const isSmall = traitsOf(formula.then).size + traitsOf(formula.else).size <= MAX_EAGER_FORMULA_PARTS;
      const value = isSmall ? algebra.select(condition, yes, no) : algebra.lazySelect(condition, yes, no);
      if (!givesValue) path.guard(value);
      return value;
    }
    if (path.ended) return algebra.zero;
    const sides = [
      this.#side(algebra.not(algebra.not(condition)), () => evaluate(formula.then)),
      this.#side(algebra.not(condition), () => evaluate(formula.else)),
    ] as const;
    const result = givesValue ? algebra.opaque() : undefined;
    path.statements.push({ kind: 'if', condition, sides, result });
    return result ?? algebra.zero;
  }

  /** What a side learns is forgotten after it, since it may not have run. */
  #side(isPicked: Value, evaluate: () => Value): Side {
    const path = this.#path;
    const {
      statements: outer,
      facts,
      words,
      tags,
      reached,
      deferred: { length: stores },
    } = path;
    const condition = this.#condition;
    const statements: Statement[] = (path.statements = []);
    this.#condition = condition ? path.algebra.apply('&', condition, isPicked) : isPicked;
    path.assume(isPicked, true);
    const value = evaluate();
    const side = { statements, value: path.ended ? path.algebra.zero : value };
    if (path.ended) path.deferred.length = stores;
    this.#condition = condition;
    Object.assign(path, { statements: outer, facts, words, reached, ended: false });
    path.tags = path.deferred.length > stores ? followedBy(tags, { kind: 'change' }) : tags;
    return side;
  }
}

/**
 * A check that a variable is back at 0, or at its first value, tells what no algebra could. Only a computed
 * value is replaced: one that came into the function or the loop may have to be recognised when it leaves.
 */
function learnZero(path: Path, value: Value): void {
  let [newer, older] = [value, path.algebra.zero];
  if (isNegation(value)) {
    const equality = leftOf(value);
    if (equality.op !== '=') return;
    [newer, older] = [leftOf(equality), rightOf(equality)];
  }
  if (isConstant(newer) || (newer.op === 'opaque' && newer.id <= path.analysis.lastEntryId)) return;
  const { registers } = path;
  for (
    let register = registers.indexOf(newer);
    register >= 0;
    register = registers.indexOf(newer, register + 1)
  ) {
    registers[register] = older;
  }
}

/**
 * For a place where the interpreter has seen a probe do what translated code cannot. It may do so seldom, so the
 * code still tries, and has the host make all the place's probes if it fails.
 */
function attemptOrAskHost(path: Path, { at, probes }: Execute): void {
  const { algebra } = path;
  path.commit();
  const { facts, words, tags, reached, stored, registers } = path;
  const body: Statement[] = (path.statements = []);
  const evaluator = new Evaluator(path, at.pc, true);
  probes.forEach(({ test }, index) => evaluator.test(test, index + 1));
  if (path.ended) path.deferred = [];
  Object.assign(path, { facts, words, reached, tags: followedBy(tags, { kind: 'change' }), ended: false });

  const answer = algebra.opaque();
  const operands = [at.pc, at.br, at.dir].map((number) => algebra.constant(number));
  const fallback: Statement[] = [
    ...storesOf(algebra, path, -1),
    { kind: 'host', name: 'probe', operands, result: answer },
  ];
  path.block.push({ kind: 'attempt', body, fallback, result: answer });
  path.stored = stored.map((value, register) => (value === registers[register] ? value : undefined));
  path.analysis.changes.tags = true;
  // The tags that the attempt sets wait for the next transaction, so that its exit can leave the probes unmade.
  makeStoresConditional(path, algebra.not(answer));
  path.begin(at, answer);
  path.guard(algebra.apply('=', answer, algebra.constant(answers.fired)));
}

export function runProbes(path: Path, step: Execute): void {
  const { at, probes } = step;
  const isPlain = probes.every(({ test }) => traitsOf(test).isPure);
  if (!isPlain && !path.analysis.guesses.rulesOut(at.pc, events.slowProbe))
    return attemptOrAskHost(path, step);
  // Otherwise each tag that is read would have to be compared with all those that are waiting.
  if (!isPlain && hasDeferredTags(path) && probes.some(({ test }) => traitsOf(test).readsTags)) {
    path.commit();
    path.begin(at);
  }
  const evaluator = new Evaluator(path, at.pc, false);
  probes.forEach(({ test }, index) => evaluator.test(test, index + 1));
}
