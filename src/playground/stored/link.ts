/**
 * A link's fragment is `v1.` and then JSON, deflated with zlib's checksum, in URL-safe base 64.
 * Every version must open for ever: add a new one beside the old, and a link of it to the tests.
 */
import { documentOf, isRecord, type ProgramDocument } from './document.js';

export interface SharedRun {
  readonly document: ProgramDocument;
  readonly cycle: number;
}

const VERSION = 1;

export const MAX_FRAGMENT_CHARACTERS = 100_000;
export const MAX_SHARED_BYTES = 1 << 20;

/** Its message is for the user. */
export class LinkError extends Error {}

const damaged = () => new LinkError('This link is damaged. It may have been cut short when it was copied.');

const oversized = () =>
  new LinkError('This link holds more than the playground takes, so it was not opened.');

/** Gives up past the limit, since a few kilobytes can unpack to gigabytes. */
async function transform(
  bytes: Uint8Array<ArrayBuffer>,
  stream: GenericTransformStream,
): Promise<Uint8Array> {
  const reader = new Blob([bytes]).stream().pipeThrough<Uint8Array<ArrayBuffer>>(stream).getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  for (let total = 0, step = await reader.read(); !step.done; step = await reader.read()) {
    chunks.push(step.value);
    if ((total += step.value.length) <= MAX_SHARED_BYTES) continue;
    await reader.cancel();
    throw oversized();
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

/** Without the `#`. Throws a `LinkError` for a program that no link could bring back. */
export async function fragmentOf({ document, cycle }: SharedRun): Promise<string> {
  const tooLarge = new LinkError('This program is too large for a link. Download it, and send the file.');
  const json = new TextEncoder().encode(JSON.stringify({ ...document, cycle }));
  if (json.length > MAX_SHARED_BYTES) throw tooLarge;
  const packed = await transform(json, new CompressionStream('deflate'));
  const base64 = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(''));
  const fragment = `v${VERSION}.${base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
  if (fragment.length > MAX_FRAGMENT_CHARACTERS) throw tooLarge;
  return fragment;
}

async function unpack(base64: string): Promise<unknown> {
  try {
    const binary = atob(base64.replaceAll('-', '+').replaceAll('_', '/'));
    const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    return JSON.parse(new TextDecoder().decode(await transform(bytes, new DecompressionStream('deflate'))));
  } catch (error) {
    throw error instanceof LinkError ? error : damaged();
  }
}

/** Throws a `LinkError`. */
export async function readFragment(fragment: string): Promise<SharedRun> {
  if (fragment.length > MAX_FRAGMENT_CHARACTERS) throw oversized();
  const [, version, base64 = ''] = /^v(\d{1,4})\.(.*)$/s.exec(fragment) ?? [];
  if (Number(version) > VERSION)
    throw new LinkError('This link was made by a newer playground than this one.');
  if (Number(version) !== VERSION) throw damaged();
  const value = await unpack(base64);
  const document = documentOf(value);
  const cycle = isRecord(value) ? value.cycle : undefined;
  if (!document || typeof cycle !== 'number' || !Number.isSafeInteger(cycle) || cycle < 0) throw damaged();
  return { document, cycle };
}
