import { parseInteger } from '../../text/integer.js';
import { type SourceFile, spanLine } from '../../text/source.js';
import { didYouMean } from '../../text/suggest.js';
import { DebugError } from '../data/errors.js';
import type { LineSite, ProgramMap, Trigger } from '../program/program-map.js';

export interface BreakpointLocation {
  /** How it is written, with a line moved on to one that has code. */
  readonly where: string;
  /** Absent for a label or an address. */
  readonly site?: LineSite;
  readonly triggers: readonly Trigger[];
}

export function findSource(sources: readonly SourceFile[], name: string): SourceFile {
  const source =
    sources.find((each) => each.name === name) ??
    sources.find((each) => each.name.replaceAll('\\', '/').endsWith(`/${name}`));
  if (!source) throw new DebugError(`this program has no file ${name}`);
  return source;
}

export function atLine(
  map: ProgramMap,
  source: SourceFile,
  line: number,
  condition?: string,
): BreakpointLocation {
  const site = map.siteAt(source, line, condition);
  if (!site)
    throw new DebugError(`no code that this run can reach is at or after line ${line} of ${source.name}`);
  return { where: `${source.name}:${site.line}`, site, triggers: site.triggers };
}

function atName(map: ProgramMap, name: string, condition?: string): BreakpointLocation {
  const span = map.routineSpan(name);
  if (span) return atLine(map, span.source, spanLine(span), condition);
  const { labels } = map.machine.image;
  const address = labels.get(name);
  if (address !== undefined) return { where: name, triggers: map.triggersAt(address, condition) };
  const names = [...map.routineNames, ...labels.keys()];
  throw new DebugError(`no routine or label is named \`${name}\``, didYouMean(name, names));
}

/** Reads `12`, `file.r:12`, the name of a routine or label, or `*address`. */
export function locate(map: ProgramMap, where: string, condition?: string): BreakpointLocation {
  const [, file, line] = /^(?:(.+):)?(\d+)$/.exec(where) ?? [];
  if (line)
    return atLine(map, file ? findSource(map.sources, file) : map.sources[0]!, Number(line), condition);
  if (!where.startsWith('*')) return atName(map, where, condition);
  const address = parseInteger(where.slice(1).trim());
  if (address === undefined) throw new DebugError(`${where.slice(1)} is not an address`);
  return { where: `*${address}`, triggers: map.triggersAt(address, condition) };
}
