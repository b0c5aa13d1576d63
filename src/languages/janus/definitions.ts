/** The names of a program, for editors. They come from the checker, so a file with errors has them too. */
import type { Definition } from '../../model/analysis.js';
import type { Routine, Variable } from '../../model/tree.js';
import { spanText } from '../../text/source.js';
import { isChanged, isInt, type Binding, type Checked, type CheckedProcedure } from './check/bindings.js';

function printingAmong(procedures: readonly CheckedProcedure[]): ReadonlySet<CheckedProcedure> {
  const callers = new Map(procedures.map((procedure) => [procedure, [] as CheckedProcedure[]]));
  for (const caller of procedures) for (const callee of caller.callees) callers.get(callee)!.push(caller);
  // A set's iterator also reaches what is added on the way.
  const printing = new Set(procedures.filter(({ prints }) => prints));
  for (const callee of printing) for (const caller of callers.get(callee)!) printing.add(caller);
  return printing;
}

function variableFor(binding: Binding): Variable {
  const [{ name, type }, changed] = [binding, isChanged(binding)];
  const plain = { name: name.text, span: name };
  if (isInt(type)) return plain;
  return {
    ...plain,
    shape: type.rank > 0 ? { kind: 'array', dimensions: [], changed } : { kind: 'stack', changed },
  };
}

/** A procedure's parameters and effects, without its body. */
function signatureOf({ syntax: { name }, parameters }: CheckedProcedure, prints: boolean): Routine {
  const changesParameter = parameters.map((parameter) => isInt(parameter.type) && isChanged(parameter));
  return {
    kind: name.text === 'main' ? 'main' : 'sub',
    name: name.text,
    span: name,
    parameters: parameters.map(variableFor),
    body: [],
    effects: { changesParameter, prints, reads: false },
  };
}

export function definitionsOf({ procedures, bindings }: Checked): Definition[] {
  const printing = printingAmong([...procedures.values()]);
  const routines = Array.from(procedures.values(), (procedure): Definition => {
    const { name, span, parameters } = procedure.syntax;
    return {
      kind: 'routine',
      name: name.text,
      span: name,
      extent: span,
      uses: procedure.uses,
      parameters: parameters?.map((parameter) => spanText(parameter.span)),
      routine: signatureOf(procedure, name.text === 'main' || printing.has(procedure)),
    };
  });
  const variables = bindings.map(({ name, role, isConstant, extent, uses, visibleIn }): Definition => {
    const kind = role === 'parameter' ? role : isConstant ? 'constant' : role === 'main' ? 'data' : 'local';
    return { kind, name: name.text, span: name, extent, uses, visibleIn };
  });
  return [...routines, ...variables];
}
