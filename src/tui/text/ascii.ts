import { type Line, widthOf } from './line.js';

/** Each of the first string is drawn as the character of the second. */
const STAND_INS: readonly (readonly [string, string])[] = [
  ['─━│┬├╭╰', '-=|++/\\'],
  ['►◄▲▷↳→←↑↓›', '><^>}><^v>'],
  ['●○◆◇◌✗·…–×', '*o?+ox-~-x'],
  ['▁▂▃▄▅▆▇█▔▀', '__.ooO##""'],
  ['▏▎▍▌▋▊▉░▒▓', '..::||#.+*'],
];

const standIns = new Map(
  STAND_INS.flatMap(([from, to]) => [...from].map((each, index) => [each, to[index]!])),
);

const graphemes = new Intl.Segmenter();

function asciiText(text: string): string {
  if (/^[ -~]*$/.test(text)) return text;
  const plain = (each: string) =>
    /^[ -~]$/.test(each) ? each : (standIns.get(each) ?? '?'.repeat(widthOf(each)));
  return Array.from(graphemes.segment(text), ({ segment }) => plain(segment)).join('');
}

/** The line in ASCII, and just as wide. */
export const toAscii = (line: Line): Line =>
  line.map(({ text, style }) => ({ text: asciiText(text), style }));
