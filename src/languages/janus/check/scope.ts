/** The variables in scope as the checker walks a procedure. */
import type { Declaration, Token } from '../../../../grammar/janus-syntax.js';
import { MAX_NESTING } from '../../../model/limits.js';
import { diagnosticAt, type Diagnostic } from '../../../text/diagnostic.js';
import { quote, type Report } from '../../../text/report.js';
import { spanLine, type Span } from '../../../text/source.js';
import { correction } from '../../../text/suggest.js';
import { refuseNesting } from '../parse/tokens.js';
import {
  typeOfDeclaration,
  type Binding,
  type CheckedProcedure,
  type Reference,
  type UnknownName,
} from './bindings.js';

export function bindingFor(declaration: Declaration, role: Binding['role'], visibleIn: Span): Binding {
  const { name, span: extent, qualifier } = declaration;
  const type = typeOfDeclaration(declaration);
  return { name, role, type, isConstant: qualifier === 'constant', extent, visibleIn, uses: [], changes: [] };
}

export class Scope {
  readonly bindings: Binding[] = [];
  readonly bindingOf = new Map<Token, Binding>();
  readonly #visible = new Map<string, Binding>();
  readonly #opened: { name: string; hidden?: Binding }[] = [];
  #depth = 0;

  constructor(
    readonly report: Report,
    /** Uses of these names are not errors, since text that may have declared them was refused. */
    readonly lostNames: ReadonlySet<string> = new Set(),
    /** Says more of a name that is not in scope. */
    readonly hintFor: (name: string) => string | undefined = () => undefined,
    readonly reportUnknown = (error: Diagnostic): void => report.add(error),
  ) {}

  declare(binding: Binding): void {
    const { name } = binding;
    const hidden = this.#visible.get(name.text);
    if (hidden) {
      this.report.error(
        name,
        'duplicate-name',
        `${quote(name)} is already declared, on line ${spanLine(hidden.name)}`,
        {
          suggestion: 'a variable cannot hide another: choose a different name',
        },
      );
    }
    this.#opened.push({ name: name.text, hidden });
    this.#visible.set(name.text, binding);
    this.bindings.push(binding);
    this.bindingOf.set(name, binding);
  }

  /** For `closeTo`. */
  get mark(): number {
    return this.#opened.length;
  }

  closeTo(mark: number): void {
    for (const { name, hidden } of this.#opened.splice(mark).reverse()) {
      if (hidden) this.#visible.set(name, hidden);
      else this.#visible.delete(name);
    }
  }

  use(name: Token): Binding | undefined {
    const binding = this.#visible.get(name.text);
    if (binding) {
      binding.uses.push(name);
      this.bindingOf.set(name, binding);
    } else if (!this.lostNames.has(name.text)) {
      const hint = this.hintFor(name.text);
      const details = hint ? { suggestion: hint } : correction(name.text, this.#visible.keys());
      this.reportUnknown(
        diagnosticAt(name, 'unknown-name', `there is no variable ${quote(name)} here`, details),
      );
    }
    return binding;
  }

  /** Later passes recurse over the tree, so its depth has a limit. */
  descend(span: Span, levels = 1): void {
    if ((this.#depth += levels) > MAX_NESTING) refuseNesting(span, this.report);
  }

  ascend(levels = 1): void {
    this.#depth -= levels;
  }
}

/** What the checker needs within one procedure. */
export interface Context {
  readonly scope: Scope;
  readonly procedure: CheckedProcedure;
  readonly procedures: ReadonlyMap<string, CheckedProcedure>;
  readonly references: Reference[];
  readonly unknownNames: UnknownName[];
  readonly isInBranch?: boolean;
}
