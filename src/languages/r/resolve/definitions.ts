/** Lists each name with its definition and its uses, for editors. */
import type * as syntax from '../../../../grammar/r-syntax.js';
import type { Definition, DefinitionKind } from '../../../model/analysis.js';
import type { Routine } from '../../../model/tree.js';
import { spanText, type Span } from '../../../text/source.js';
import { isLibraryName, standardLibrary } from '../library/index.js';
import { definitionOf } from './library.js';
import type { Resolution } from './program.js';
import type { References } from './references.js';

const KINDS: Readonly<Record<syntax.Definition['kind'], DefinitionKind>> = {
  defmain: 'routine',
  defsub: 'routine',
  defextern: 'routine',
  deftest: 'test',
  deffun: 'function',
  defconst: 'constant',
  defword: 'data',
  defarray: 'data',
  defspace: 'data',
  defstring: 'data',
  defembed: 'data',
};

interface Global {
  readonly name: syntax.Name;
  readonly span: Span;
  readonly parameters?: readonly syntax.Name[];
}

const plainSpan = ({ source, start, end }: Span): Span => ({ source, start, end });

export function listDefinitions({ gathered, routines }: Resolution, references: References): Definition[] {
  const listed: Definition[] = [];
  const taken = new Set<string>();

  function add(
    kind: DefinitionKind,
    { name, span, parameters }: Global,
    routine?: Routine,
    otherUses: readonly Span[] = [],
  ): void {
    // The uses of a name belong to its first definition, and a test has none.
    const isReached = kind !== 'test' && !taken.has(name.text);
    if (isReached) taken.add(name.text);
    listed.push({
      kind,
      name: spanText(name),
      span: plainSpan(name),
      extent: plainSpan(span),
      uses: [...(isReached ? references.usesOf(name.text) : []), ...otherUses].map(plainSpan),
      parameters: kind === 'test' ? undefined : parameters?.map(spanText),
      routine,
    });
  }

  const routineAt = new Map(routines.all.map((routine) => [routine.span, routine]));
  for (const definition of gathered.definitions)
    add(KINDS[definition.kind], definition, routineAt.get(definition.span));
  for (const broken of references.broken) {
    if (broken.keyword in KINDS) add(KINDS[broken.keyword as keyof typeof KINDS], broken);
  }
  for (const { kind, variable, extent, visibleIn } of references.locals) {
    const uses = references.usesOf(variable).map(plainSpan);
    listed.push({
      kind,
      name: variable.name,
      span: plainSpan(variable.span),
      extent: plainSpan(extent),
      uses,
      visibleIn: plainSpan(visibleIn),
    });
  }

  const { library } = routines;
  // All of the library is resolved first, so that the uses within it are known.
  const offered = standardLibrary
    .names()
    .filter((name) => library.routine(name) && isLibraryName(name) && !taken.has(name));
  for (const name of offered) {
    add(
      'routine',
      definitionOf(standardLibrary.find(name)!),
      library.routine(name),
      library.references.usesOf(name),
    );
  }
  return listed;
}
