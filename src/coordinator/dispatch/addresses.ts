import { networkInterfaces } from 'node:os';

export const LOOPBACK = '127.0.0.1';

/** Every address at which another host might reach this one. Names are no help: many do not resolve. */
export function networkAddresses(interfaces = networkInterfaces()): string[] {
  const addresses = Object.values(interfaces)
    .flatMap((entries) => entries ?? [])
    // A link-local IPv6 address is useless without the name of the caller's own interface.
    .filter(({ internal, scopeid }) => !internal && !scopeid)
    .map(({ address }) => address);
  return addresses.length > 0 ? [...new Set(addresses)] : [LOOPBACK];
}
