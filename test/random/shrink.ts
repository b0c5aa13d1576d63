import { expression, type Form, isForm, rewritten } from './form.js';

function* formsIn(form: Form): Generator<Form> {
  for (const child of form.parts.filter(isForm)) {
    yield child;
    yield* formsIn(child);
  }
}

/** The nearest forms below `form` that have this role. */
function nearest(form: Form, role: Form['role']): Form[] {
  return form.parts.filter(isForm).flatMap((child) => (child.role === role ? [child] : nearest(child, role)));
}

/** Each way to make a program a little smaller, the bolder ones first. Many of them will not compile. */
export function reductionsOf(program: Form): (() => Form)[] {
  const forms = [...new Set(formsIn(program))];
  const having = (role: Form['role']) => forms.filter((form) => form.role === role);
  const replacing = (old: Form, parts: Form[]) => () =>
    rewritten(program, (form) => (form === old ? parts : undefined));
  const ties = new Set(forms.flatMap(({ tie }) => tie ?? []));
  const digits = [expression`0`, expression`1`];
  const isDigit = ({ parts }: Form) => /^[01]$/.test(parts.join(''));
  return [
    ...[...having('statement'), ...having('definition')].map((form) => replacing(form, [])),
    ...having('statement').flatMap((form) => {
      const inner = nearest(form, 'statement');
      return inner.length > 0 ? [replacing(form, inner)] : [];
    }),
    ...[...ties].map((tie) => () => rewritten(program, (form) => (form.tie === tie ? [] : undefined))),
    ...having('expression')
      .filter((form) => !isDigit(form))
      .flatMap((form) => [...digits, ...nearest(form, 'expression')].map((part) => replacing(form, [part]))),
  ];
}
