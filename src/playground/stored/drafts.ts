/**
 * The user's programs, each under a key of its own as JSON with a `version`. Every version must open for ever.
 * What cannot be read is left as it is, since a newer playground may have written it.
 */
import { documentOf, isRecord, type ProgramDocument } from './document.js';

export interface Draft {
  readonly key: string;
  /** In milliseconds since 1970. It also tells whether another tab has saved the draft since. */
  readonly savedAt: number;
  readonly document: ProgramDocument;
}

const VERSION = 1;
const PREFIX = 'pendulum-r/draft/';

function readDraft(storage: Storage, key: string): Draft | undefined {
  try {
    const value: unknown = JSON.parse(storage.getItem(key) ?? '');
    if (!isRecord(value) || value.version !== VERSION || typeof value.savedAt !== 'number') return undefined;
    const document = documentOf(value);
    return document && { key, savedAt: value.savedAt, document };
  } catch {
    return undefined;
  }
}

/** The newest first. */
export function listDrafts(storage: Storage): Draft[] {
  return Array.from({ length: storage.length }, (_, index) => storage.key(index) ?? '')
    .filter((key) => key.startsWith(PREFIX))
    .flatMap((key) => readDraft(storage, key) ?? [])
    .sort((a, b) => b.savedAt - a.savedAt);
}

/** Replaces `earlier`, unless another tab has changed it: then both are kept. Throws if the storage is full. */
export function saveDraft(storage: Storage, document: ProgramDocument, earlier?: Draft): Draft {
  const savedAt = Math.max(Date.now(), (earlier?.savedAt ?? 0) + 1);
  const isOurs = earlier && readDraft(storage, earlier.key)?.savedAt === earlier.savedAt;
  const key = isOurs
    ? earlier.key
    : `${PREFIX}${savedAt.toString(36)}${Math.random().toString(36).slice(2, 8)}`;
  storage.setItem(key, JSON.stringify({ version: VERSION, savedAt, ...document }));
  return { key, savedAt, document };
}
