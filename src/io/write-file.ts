import {
  closeSync,
  fstatSync,
  ftruncateSync,
  openSync,
  readFileSync,
  statSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { unplaced, UsageError } from '../text/usage-error.js';
import { causeOf } from './files.js';

const ANY_WRITE_PERMISSION = 0o222;

/** Opening one of these again would start at the top of a redirected file, and lose what is in it. */
function descriptorNamed(path: string): number | undefined {
  const standard = ['/dev/stdout', '/dev/stderr'].indexOf(path);
  const number = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path)?.[1];
  return standard >= 0 ? standard + 1 : number === undefined ? undefined : Number(number);
}

export const namesStandardOutput = (path: string): boolean => path === '-' || descriptorNamed(path) === 1;

function fill(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;)
    done += writeSync(descriptor, bytes, done, bytes.length - done, done);
  ftruncateSync(descriptor, bytes.length);
}

/** The file keeps its blocks until the new bytes are in, so the old ones can go back if the disk is full. */
function overwrite(path: string, bytes: Uint8Array): void {
  const descriptor = openSync(path, 'r+');
  try {
    const before = readFileSync(descriptor);
    try {
      fill(descriptor, bytes);
    } catch (error) {
      fill(descriptor, before);
      throw error;
    }
  } finally {
    closeSync(descriptor);
  }
}

function write(path: string, bytes: Uint8Array): void {
  const descriptor = descriptorNamed(path);
  if (descriptor !== undefined && fstatSync(descriptor).isFile()) return writeFileSync(descriptor, bytes);
  const existing = statSync(path, { throwIfNoEntry: false });
  if (!existing?.isFile()) return writeFileSync(path, bytes);
  // The system would let the superuser through.
  if ((existing.mode & ANY_WRITE_PERMISSION) === 0)
    throw new Error('permission denied, since it is read-only');
  const isReadable = (existing.mode & 0o400) !== 0;
  return isReadable ? overwrite(path, bytes) : writeFileSync(path, bytes);
}

/** Writes into the file itself, as `cp` does, so its links, owner and permissions stay. */
export function writeWholeFile(path: string, content: string | Uint8Array): void {
  try {
    write(path, typeof content === 'string' ? Buffer.from(content) : content);
  } catch (error) {
    throw new UsageError(unplaced(path, 'unwritable-file', `cannot write this file: ${causeOf(error)}`));
  }
}
