/** Finds the definitions and uses in text that the grammar refused, such as the form being typed. It reports nothing. */
import type { InvalidToken, Name } from '../../../../grammar/r-syntax.js';
import type { Span } from '../../../text/source.js';
import { SILENT } from '../error-log.js';
import { fragmentOf, looseItems, type Fragment, type LooseForm, type LooseItem } from '../parse/fragment.js';
import { isOperator } from '../parse/operators.js';
import { CONNECTIVES, DECLARATION_SHAPES, STATEMENT_SHAPES } from '../parse/shapes.js';
import { after, declare, declareParameters, newVariable, release, type Scope } from './scope.js';

const WITH_PARAMETERS = new Set(['defsub', 'deffun', 'defextern']);

const isName = (item: LooseItem | undefined): item is Name => item?.type === 'name';

function noteDefinition(keyword: string, form: LooseForm, outer: Scope): void {
  const [, name, list] = form.items;
  const hasList = WITH_PARAMETERS.has(keyword) && list?.type === 'form' && list.items.every(isName);
  const parameters = hasList ? list.items.filter(isName) : undefined;
  if (isName(name)) outer.references.broken.push({ keyword, name, span: form, parameters });
  const scope = { ...outer, variables: new Map() };
  if (parameters) declareParameters(parameters, parameters.map(newVariable), form, scope, true);
  noteItems(form.items.slice(hasList ? 3 : isName(name) ? 2 : 1), scope);
}

/** What makes locals: each is a name, or a form that starts with one. */
function bindersOf(
  keyword: string | undefined,
  second: LooseItem | undefined,
): readonly LooseItem[] | undefined {
  if (keyword === 'for') return isName(second) ? [second] : undefined;
  if (!second || (keyword !== 'let' && keyword !== 'scope' && keyword !== 'with-regvars')) return undefined;
  return second.type !== 'form' || (keyword === 'let' && isName(second.items[0])) ? [second] : second.items;
}

function noteForm(form: LooseForm, scope: Scope): void {
  const [head, second] = form.items;
  const isInfix = second?.type !== 'form' && isOperator(second);
  const keyword = isName(head) && !isInfix && STATEMENT_SHAPES.has(head.text) ? head.text : undefined;
  if (keyword && DECLARATION_SHAPES.has(keyword)) return noteDefinition(keyword, form, scope);
  const isCall = (keyword === 'call' || keyword === 'rcall') && isName(second);
  if (isCall) scope.references.use(second);

  const binders = bindersOf(keyword, second);
  const names = (binders ?? []).flatMap((binder) => noteBinder(binder, form, scope));
  const connectives = CONNECTIVES.get(keyword ?? '')?.words ?? [];
  const rest = form.items.slice(isCall || binders ? 2 : keyword ? 1 : 0);
  noteItems(
    rest.filter((item) => !(isName(item) && connectives.includes(item.text))),
    scope,
  );
  for (const name of names) release(name, scope);
}

function noteBinder(binder: LooseItem, form: Span, scope: Scope): Name[] {
  const [name, ...value] = binder.type === 'form' ? binder.items : [binder];
  noteItems(value, scope);
  if (!isName(name)) return [];
  const visibleIn = after(binder, form);
  declare(
    name,
    { kind: 'local', variable: newVariable(name), extent: binder, visibleIn, isNeeded: true },
    scope,
  );
  return [name];
}

function noteItems(items: readonly LooseItem[], scope: Scope): void {
  for (const item of items) {
    if (item.type === 'form') noteForm(item, scope);
    else if (isName(item)) scope.references.use(item, scope.variables.get(item.text));
  }
}

export function noteFragment(fragment: Fragment, scope: Scope): void {
  noteItems(looseItems(fragment), { ...scope, report: SILENT });
}

export function noteInvalid({ skipped }: InvalidToken, scope: Scope): void {
  if (skipped) noteFragment(fragmentOf(skipped), scope);
}
