import { isIPv6 } from 'node:net';
import { codeOf, HsmixError, messageOf } from '../../shared/errors.ts';
import { VERSION } from '../../shared/installation.ts';
import type { Invitation } from '../../shared/protocol/invitation.ts';
import { linkOptions, loadZeromq, receiveAll } from '../../shared/protocol/zeromq.ts';
import { LOOPBACK } from './addresses.ts';
import { openGate } from './gate.ts';

/** The coordinator's encrypted socket. A link is one connection, and has an id of its own. */
export interface Switchboard {
  invitation: Invitation;
  listen: (listener: Listener) => void;
  send: (linkId: string, frame: Buffer) => void;
  close: () => Promise<void>;
}

export interface Listener {
  onFrame: (linkId: string, frame: Buffer) => void;
  onSendFailed: (linkId: string, reason: string) => void;
  /** Some link has closed. ZeroMQ tells which only by failing a send to it. */
  onDisconnect: () => void;
  onKeyRefused: (address: string) => void;
}

/** How long goodbyes may hold up the end of the process. */
const LINGER_MS = 500;

export async function openSwitchboard(
  options: Pick<Invitation, 'addresses' | 'port' | 'silenceMs'>,
): Promise<Switchboard> {
  const zeromq = await loadZeromq();
  const [server, client] = [zeromq.curveKeyPair(), zeromq.curveKeyPair()];
  let onKeyRefused: Listener['onKeyRefused'] | undefined;
  const gate = await openGate(zeromq, client.publicKey, (address) => onKeyRefused?.(address));
  const router = new zeromq.Router({
    ...linkOptions(options.silenceMs),
    context: gate.context,
    curveServer: true,
    curveSecretKey: server.secretKey,
    zapDomain: 'hsmix',
    zapEnforceDomain: true,
    // Otherwise a send to a full or departed link vanishes without a word.
    mandatory: true,
    backlog: 4096,
    ipv6: options.addresses.some(isIPv6),
    linger: LINGER_MS,
  });
  let listener: Listener | undefined;

  function listen(given: Listener): void {
    listener = given;
    onKeyRefused = given.onKeyRefused;
    void receiveAll(router, ([id, frame]) => given.onFrame(id.toString('hex'), frame));
    void receiveAll(router.events, ({ type }) => type === 'disconnect' && given.onDisconnect());
  }

  function send(linkId: string, frame: Buffer): void {
    if (router.closed) return;
    router.send([Buffer.from(linkId, 'hex'), frame]).catch((error: unknown) => {
      const isFull = codeOf(error) === 'EAGAIN';
      listener?.onSendFailed(linkId, isFull ? 'it stopped reading' : 'it ended or fell silent');
    });
  }

  function close(): Promise<void> {
    router.close();
    return gate.close();
  }

  const host = options.addresses.every((address) => address === LOOPBACK) ? LOOPBACK : '*';
  await router.bind(`tcp://${host}:${options.port || '*'}`).catch(async (error: unknown) => {
    await close();
    const port = options.port ? `port ${options.port}` : 'any port';
    throw new HsmixError(`The coordinator cannot listen on ${port}: ${messageOf(error)}.`);
  });
  const port = Number(router.lastEndpoint?.split(':').at(-1));
  const invitation = { version: VERSION, ...options, port, serverKey: server.publicKey, ...client };
  return { invitation, listen, send, close };
}
