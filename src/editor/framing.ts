/**
 * Both protocols put a `Content-Length` header before each message, and their libraries never find the next
 * message after one bad header. This passes on the well-framed messages, and drops what lies between them.
 */
import { Transform, type Readable } from 'node:stream';

const HEADER = /content-length: *(\d{1,9}) *\r\n(?:content-type:[^\r\n]*\r\n)?\r\n/i;
const LONGEST_HEADER = 1000;

export function wellFramed(input: Readable): Readable {
  let unread = Buffer.alloc(0);
  let bodyLeft = 0;

  function* pieces(): Generator<Buffer | string> {
    while (unread.length > 0) {
      if (bodyLeft > 0) {
        const body = unread.subarray(0, bodyLeft);
        [unread, bodyLeft] = [unread.subarray(body.length), bodyLeft - body.length];
        yield body;
        continue;
      }
      const header = HEADER.exec(unread.toString('latin1'));
      unread = unread.subarray(header ? header.index + header[0].length : -LONGEST_HEADER);
      if (!header) return;
      bodyLeft = Number(header[1]);
      if (bodyLeft > 0) yield `Content-Length: ${bodyLeft}\r\n\r\n`;
    }
  }

  const output = new Transform({
    transform(chunk: Buffer, _encoding, done) {
      unread = Buffer.concat([unread, chunk]);
      for (const piece of pieces()) this.push(piece);
      done();
    },
  });
  return input.pipe(output);
}
