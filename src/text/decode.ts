/** The characters that Windows-1252 has at 0x80 to 0x9F. Some versions of Node decode it as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

const SAMPLE_SIZE = 4096;

/** Without a byte-order mark, UTF-16 shows in the zero byte that goes with each ASCII character. */
function utf16Encoding(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  if (bytes.length % 2 !== 0) return undefined;
  const units = Math.min(bytes.length, SAMPLE_SIZE) / 2;
  let lowFirst = 0;
  let highFirst = 0;
  for (let unit = 0; unit < units; unit++) {
    const [first, second] = [bytes[2 * unit], bytes[2 * unit + 1]];
    if (first && !second) lowFirst++;
    if (second && !first) highFirst++;
  }
  if (lowFirst > units / 2) return 'utf-16le';
  return highFirst > units / 2 ? 'utf-16be' : undefined;
}

function decodeWindows1252(bytes: Uint8Array): string {
  return new TextDecoder('latin1')
    .decode(bytes)
    .replace(/[\x80-\x9F]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]!);
}

/** Decodes UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252. It never fails. */
export function decodeText(bytes: Uint8Array): string {
  const utf16 = utf16Encoding(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  const hasUtf8Mark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  try {
    return new TextDecoder('utf-8', { fatal: !hasUtf8Mark }).decode(bytes);
  } catch {
    return decodeWindows1252(bytes);
  }
}

/** Whether decoded text came from a file that is not text. A stray control character is not enough. */
export function looksBinary(text: string): boolean {
  const sample = text.slice(0, SAMPLE_SIZE);
  const controls = sample.match(/[^\P{Cc}\s]|\uFFFD/gu)?.length ?? 0;
  return sample.includes('\0') || (controls > 3 && controls > sample.length / 20);
}
