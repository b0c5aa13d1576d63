/** The page starts this twice: once for questions about text, and once for the machine. */
import type { MachineCommand, MachineEvent, TextQuestion, TextReply } from '../protocol.js';
import { MachineHost } from './machine-host.js';
import { reply } from './text-service.js';

const send = (message: MachineEvent | TextReply) => self.postMessage(message);

const host = new MachineHost(send);

self.onmessage = ({ data }: MessageEvent<MachineCommand | TextQuestion>) => {
  if (data.kind === 'question') send(reply(data));
  else host.obey(data);
};
