import type { Probe } from '../../simulator/probe.js';
import { parseInteger } from '../text/integer.js';
import type { SourceFile } from '../text/source.js';
import { spanLine } from '../text/source.js';
import { didYouMean } from '../text/suggest.js';
import type { Guide } from './guide.js';
import { DebugError } from './halt.js';

export interface Location {
  /** How it is written, with a line moved on to one that has code. */
  readonly where: string;
  /** Absent for a label or an address. */
  readonly site?: { readonly source: SourceFile; readonly line: number };
  readonly probes: readonly Probe[];
}

export interface Breakpoint extends Location {
  readonly id: number;
  readonly condition?: string;
}

export function findSource(sources: readonly SourceFile[], name: string): SourceFile {
  const source =
    sources.find((each) => each.name === name) ??
    sources.find((each) => each.name.replaceAll('\\', '/').endsWith(`/${name}`));
  if (!source) throw new DebugError(`this program has no file ${name}`);
  return source;
}

function atLine(guide: Guide, source: SourceFile, line: number, condition?: string): Location {
  const site = guide.siteAt(source, line, condition);
  if (!site)
    throw new DebugError(`no code that this run can reach is at or after line ${line} of ${source.name}`);
  return { where: `${source.name}:${site.line}`, site: { source, line: site.line }, probes: site.probes };
}

function atName(guide: Guide, name: string, condition?: string): Location {
  const span = guide.routineSpan(name);
  if (span) return atLine(guide, span.source, spanLine(span), condition);
  const { labels } = guide.machine.image;
  const address = labels.get(name);
  if (address !== undefined) return { where: name, probes: guide.probesAtAddress(address, condition) };
  const names = [...guide.routineNames, ...labels.keys()];
  throw new DebugError(`no routine or label is named \`${name}\``, didYouMean(name, names));
}

/** Reads `12`, `file.r:12`, the name of a routine or label, or `*address`. */
export function locate(guide: Guide, where: string, condition?: string): Location {
  const [, file, line] = /^(?:(.+):)?(\d+)$/.exec(where) ?? [];
  if (line)
    return atLine(guide, file ? findSource(guide.sources, file) : guide.sources[0]!, Number(line), condition);
  if (!where.startsWith('*')) return atName(guide, where, condition);
  const address = parseInteger(where.slice(1).trim());
  if (address === undefined) throw new DebugError(`${where.slice(1)} is not an address`);
  return { where: `*${address}`, probes: guide.probesAtAddress(address, condition) };
}
