import type { DebugProtocol } from '@vscode/debugprotocol';

/** The editor at the other end. */
export interface Client {
  /** 1 if it counts lines from 0, and so on: what to take from our numbers. */
  readonly lineOffset: number;
  readonly columnOffset: number;
  send<Event extends DebugProtocol.Event>(name: string, body?: Event['body']): void;
}
