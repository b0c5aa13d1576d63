/** The rules of `call` and `uncall`. */
import type { StatementOf } from '../../../../grammar/janus-syntax.js';
import { counted } from '../../../text/counted.js';
import { diagnosticAt } from '../../../text/diagnostic.js';
import { quote } from '../../../text/report.js';
import { spanText } from '../../../text/source.js';
import { correction } from '../../../text/suggest.js';
import { withoutParentheses } from '../syntax.js';
import { isInt, type CheckedProcedure } from './bindings.js';
import { checkExpression, expectType } from './expressions.js';
import type { Context } from './scope.js';
import { noteUnknown } from './unknown-names.js';

function calleeOf(
  { name, args, span }: StatementOf<'call' | 'uncall'>,
  context: Context,
): CheckedProcedure | undefined {
  const { report, lostNames } = context.scope;
  const callee = context.procedures.get(name.text);
  callee?.uses.push(name);
  if (name.text === 'main')
    report.error(name, 'unknown-name', '`main` cannot be called', {
      suggestion: 'move its work into another procedure',
    });
  else if (callee) {
    context.procedure.callees.add(callee);
    const { parameters } = callee.syntax;
    if (parameters?.length === args.length) return callee;
    if (!parameters) return undefined;
    report.error(
      span,
      'arity',
      `${quote(name)} takes ${counted(parameters.length, 'argument')}, but is given ${args.length}`,
      {
        notes: [
          `it is ${quote(`${name.text}(${parameters.map((each) => spanText(each.span)).join(', ')})`)}`,
        ],
      },
    );
  } else if (!lostNames.has(name.text)) {
    const fix = correction(name.text, context.procedures.keys());
    const error = diagnosticAt(name, 'unknown-name', `there is no procedure ${quote(name)}`, fix);
    const { procedure: within, isInBranch: isCalledInBranch = false, unknownNames } = context;
    noteUnknown({ error, within, isCalledInBranch }, unknownNames, report);
  }
  return undefined;
}

export function checkCall(call: StatementOf<'call' | 'uncall'>, context: Context): void {
  const { scope } = context;
  const callee = calleeOf(call, context);
  call.args.forEach((written, index) => {
    const type = checkExpression(written, scope);
    const parameter = callee?.parameters[index];
    if (!parameter || !type) return;
    expectType(written, type, parameter.type, scope, `${quote(parameter.name)} of ${quote(call.name)} is`);
    const place = withoutParentheses(written);
    if (place.kind === 'place')
      context.references.push({
        argument: scope.bindingOf.get(place.name)!,
        place,
        parameter,
        callee: call.name,
      });
    else if (place.kind === 'nil' && !isInt(parameter.type))
      scope.report.error(written.span, 'type', '`nil` cannot be passed', {
        suggestion: 'pass a `local stack`',
      });
  });
}
