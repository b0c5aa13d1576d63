import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import test from 'ava';
import { wellFramed } from '../../src/editor/framing.js';

const framed = (body, more = '') => `Content-Length: ${Buffer.byteLength(body)}\r\n${more}\r\n${body}`;

test('messages pass whole and what lies between them is dropped, however the bytes arrive', async (t) => {
  const bodies = ['"😀"', framed('a header inside a body'), '1'];
  const sent = bodies.map((body) => framed(body, 'Content-Type: application/json\r\n'));
  const bytes = Buffer.from(sent.join('Content-Length: x\r\n\r\nnoise'));
  for (const chunks of [[bytes], Array.from(bytes, (byte) => Buffer.of(byte))])
    t.is(await text(wellFramed(Readable.from(chunks))), bodies.map((body) => framed(body)).join(''));
});
