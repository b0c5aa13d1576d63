/** The program's name space: what each global name is defined as. */
import type { Definition } from '../../../../grammar/r-syntax.js';
import { placeOf, type Report } from '../../../text/report.js';
import { reportDuplicate } from './scope.js';

/** Tests are never referred to, so they have a name space of their own and are left out. */
export function tableOfGlobals(definitions: readonly Definition[], report: Report): Map<string, Definition> {
  const globals = new Map<string, Definition>();
  const tests = new Map<string, Definition>();
  let main: Definition | undefined;
  for (const definition of definitions) {
    const { kind, name } = definition;
    const table = kind === 'deftest' ? tests : globals;
    const first = table.get(name.text);
    if (kind === 'defmain' && main) {
      report.error(definition.span, 'multiple-main', 'a program can have only one `defmain`', {
        notes: [`the first is at ${placeOf(main.span)}`],
        suggestion: 'make one of them a `defsub` or a `deftest`',
      });
    } else if (first) reportDuplicate(name, first.name, `defined by a \`${first.kind}\``, report);
    else table.set(name.text, definition);
    if (kind === 'defmain') main ??= definition;
  }
  return globals;
}
