import { closeSync, openSync, readSync } from 'node:fs';
import { unplaced, UsageError } from '../text/usage-error.js';

/** The most that is read of any file, so that an endless one is refused too. */
export const MAX_FILE_BYTES = 64 << 20;

const CHUNK_BYTES = 1 << 16;
const STANDARD_INPUT = 0;

const CAUSES: Readonly<Record<string, string>> = {
  EACCES: 'permission denied',
  EISDIR: 'it is a folder, not a file',
  ELOOP: 'its symbolic links go round in a circle',
  ENAMETOOLONG: 'the name is too long',
  ENOENT: 'no such file or folder',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'no such file or folder',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
};

export const errorCode = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

/** Why a file operation failed, in plain words. */
export function causeOf(error: unknown): string {
  return CAUSES[errorCode(error) ?? ''] ?? (error as Error).message;
}

export function unreadable(path: string, error: unknown): UsageError {
  const message = `cannot read this file: ${causeOf(error)}`;
  return new UsageError(unplaced(displayName(path), 'unreadable-file', message));
}

/** What messages call the file at a path given by the user. */
export const displayName = (path: string): string => (path === '-' ? '<stdin>' : path);

function readChunk(descriptor: number, chunk: Uint8Array): number {
  for (;;) {
    try {
      return readSync(descriptor, chunk);
    } catch (error) {
      if (errorCode(error) === 'EOF') return 0;
      if (errorCode(error) !== 'EAGAIN') throw error;
      // Another process has made the shared standard input non-blocking.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
  }
}

function readToEnd(descriptor: number): Uint8Array {
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  const chunks: Uint8Array[] = [];
  for (let total = 0; total <= MAX_FILE_BYTES;) {
    const count = readChunk(descriptor, chunk);
    if (count === 0) return Buffer.concat(chunks);
    chunks.push(Buffer.from(chunk.subarray(0, count)));
    total += count;
  }
  throw new Error(`it is larger than the limit of ${MAX_FILE_BYTES >> 20} MiB`);
}

export function readFileBytes(path: string): Uint8Array {
  const descriptor = openSync(path, 'r');
  try {
    return readToEnd(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Reads a file that the user named, where `-` is standard input. */
export function readNamedFile(path: string): Uint8Array {
  try {
    return path === '-' ? readToEnd(STANDARD_INPUT) : readFileBytes(path);
  } catch (error) {
    throw unreadable(path, error);
  }
}
