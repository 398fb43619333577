import { Message, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { jsonAsLatin1 } from '../host/stray-bytes.ts';
import type { Worker } from '../host/threads.ts';
import { StandIn, type Briefing } from './stand-in.ts';

/**
 * Keeps standard input and output, and passes messages between the editor and the server's thread. No walk can hold this
 * thread up, so it answers what it can from the server's last briefing.
 */
export function startFront(server: Worker): void {
  const standIn = new StandIn();
  const writer = new StreamMessageWriter(process.stdout, {
    contentTypeEncoder: { name: 'application/json', encode: (message) => Promise.resolve(Buffer.from(jsonAsLatin1(JSON.stringify(message)))) },
  });
  let isShutDown = false;
  let written: Promise<unknown> = Promise.resolve();
  const send = (message: Message): void => {
    // Writing fails only once the editor is gone, which ends the input too.
    written = writer.write(message).catch(() => undefined);
  };

  new StreamMessageReader(process.stdin).listen((message) => {
    isShutDown ||= Message.isRequest(message) && message.method === 'shutdown';
    const response = standIn.fromEditor(message);
    if (response) send(response);
    else server.postMessage(message);
  });
  server.on('message', (message: Message | Briefing) => {
    if (!('jsonrpc' in message)) return standIn.brief(message);
    standIn.fromServer(message);
    send(message);
  });
  server.on('error', (error) => process.stderr.write(`loadstone: Internal error: ${error.stack ?? String(error)}\n`));
  server.on('exit', (status) => void written.then(() => process.exit(status)));
  for (const event of ['end', 'close']) process.stdin.on(event, () => process.exit(isShutDown ? 0 : 1));
}
