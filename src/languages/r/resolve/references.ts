/** Notes where names are defined and used, as resolving meets them. */
import type { Name } from '../../../../grammar/r-syntax.js';
import type { Variable } from '../../../model/tree.js';
import type { Span } from '../../../text/source.js';

export interface LocalDefinition {
  readonly kind: 'parameter' | 'local';
  readonly variable: Variable;
  readonly extent: Span;
  readonly visibleIn: Span;
  /** It does its work even if nothing mentions it, as the variable of a `for` does. */
  readonly isNeeded?: boolean;
}

/** A definition in text that the grammar refused. */
export interface BrokenDefinition {
  readonly keyword: string;
  readonly name: Name;
  readonly span: Span;
  readonly parameters?: readonly Name[];
}

export class References {
  readonly locals: LocalDefinition[] = [];
  readonly broken: BrokenDefinition[] = [];
  /** A global is known by its case-folded name, since it may be used before any definition of it is met. */
  readonly #uses = new Map<Variable | string, Name[]>();

  use(name: Name, variable?: Variable): void {
    const uses = this.#uses.get(variable ?? name.text);
    if (uses) uses.push(name);
    else this.#uses.set(variable ?? name.text, [name]);
  }

  usesOf(target: Variable | string): readonly Name[] {
    return this.#uses.get(target) ?? [];
  }
}
