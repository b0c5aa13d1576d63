/** The WebAssembly opcodes that we use. All arithmetic but the wide is on `i32`. */
export const op = {
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  brTable: 0x0e,
  return: 0x0f,
  call: 0x10,
  drop: 0x1a,
  select: 0x1b,
  get: 0x20,
  set: 0x21,
  tee: 0x22,
  load: 0x28,
  loadByte: 0x2d,
  store: 0x36,
  storeByte: 0x3a,
  constant: 0x41,
  unreachable: 0x00,

  isZero: 0x45,
  '=': 0x46,
  '!=': 0x47,
  '<': 0x48,
  'unsigned<': 0x49,
  '>': 0x4a,
  '<=': 0x4c,
  '>=': 0x4e,
  'unsigned>=': 0x4f,
  ones: 0x69,
  '+': 0x6a,
  '-': 0x6b,
  '*': 0x6c,
  '/': 0x6d,
  '%': 0x6f,
  '&': 0x71,
  '|': 0x72,
  '^': 0x73,
  '<<': 0x74,
  asr: 0x75,
  '>>': 0x76,
  rotl: 0x77,
  rotr: 0x78,

  widen: 0xac,
  narrow: 0xa7,
  wideProduct: 0x7e,
  wideShiftRight: 0x87,
} as const;

export const I32 = 0x7f;

/** Appends a number in LEB128, as WebAssembly writes them. */
export function pushUnsigned<List extends { push(byte: number): unknown }>(
  bytes: List,
  number: number,
): List {
  for (; number > 0x7f; number >>>= 7) bytes.push((number & 0x7f) | 0x80);
  bytes.push(number);
  return bytes;
}

export function pushSigned(bytes: { push(byte: number): unknown }, number: number): void {
  for (; number < -0x40 || number >= 0x40; number >>= 7) bytes.push((number & 0x7f) | 0x80);
  bytes.push(number & 0x7f);
}
