/** Inverts the body of a `defsub`, and sees to what must not simply change places with the statements. */
import { invertBodies } from './invert-statements.js';
import { isParagraphStart, startingParagraph, type Form, type Node } from './nodes.js';
import { isDeclaration, mapStatements, statementsIn } from './sections.js';

/** The statement whose line the form's closing parenthesis shares. */
function lastStatementOf(form: Form): Node | undefined {
  const last = form.items.at(-1);
  return form.below.length === 0 && last === statementsIn(form).at(-1) ? last : undefined;
}

/** A comment after `(x ++)))` is about that statement, and is to move with it. */
function lowerEndComments(node: Node): Node {
  if (node.kind === 'word') return node;
  const last = lastStatementOf(node);
  if (last?.after.length !== 0) return mapStatements(node, lowerEndComments);
  const items = node.items.with(-1, { ...last, after: node.after });
  return mapStatements({ ...node, items, after: [] }, lowerEndComments);
}

function raiseEndComments(node: Node): Node {
  const raised = mapStatements(node, raiseEndComments);
  const last = raised.kind === 'form' && raised.after.length === 0 && lastStatementOf(raised);
  return last
    ? { ...raised, items: raised.items.with(-1, { ...last, after: [] }), after: last.after }
    : raised;
}

function declarationsIn(node: Node): Node[] {
  return statementsIn(node).flatMap((inner) => (isDeclaration(inner) ? [inner] : declarationsIn(inner)));
}

/** The order of definitions decides the addresses of static data, so it is kept. */
function withDeclarations(node: Node, remaining: Iterator<Node>): Node {
  return mapStatements(node, (inner) => {
    if (!isDeclaration(inner)) return withDeclarations(inner, remaining);
    return startingParagraph(remaining.next().value as Node, isParagraphStart(inner));
  });
}

export function invertRoutine(routine: Form): Node {
  const lowered = lowerEndComments(routine) as Form;
  return raiseEndComments(withDeclarations(invertBodies(lowered), declarationsIn(lowered).values()));
}
