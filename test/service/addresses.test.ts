// These judge text alone, and connect to nothing.
import { expect, test } from 'vitest';
import { checkAddress, parseAllowedHost } from '../../src/service/outbound/addresses.ts';

const allowed = ['hooks.test', 'LAB.test:9000', '[::1]:9000'].map(parseAllowedHost);

test.each([
  'https://ouro.foundation/a',
  'https://API.ouro.foundation:443/a',
  'http://hooks.test:1234/a',
  'http://lab.test:9000/a',
  'http://[0:0:0:0:0:0:0:1]:9000/a',
])('%s is allowed', (address) => {
  expect(checkAddress(address, 'It', allowed)).toEqual(new URL(address));
});

test.each([
  'http://api.ouro.foundation/secret',
  'https://api.ouro.foundation:8443/secret',
  'https://ouro.foundation.test/secret',
  'https://ouro.foundation@other.test/secret',
  'https://other.test\\@ouro.foundation/secret',
  'https://other.test/secret#.ouro.foundation',
  'http://lab.test/secret',
  'http://sub.hooks.test/secret',
  'http://user:secret@hooks.test/',
  'ftp://hooks.test/secret',
  '/secret',
])('%s is refused, and only its host is quoted', (address) => {
  expect(() => checkAddress(address, 'It', allowed)).toThrow(/^It (?!.*secret)/);
});

test.each(['http://a.test', '*.test', 'a.test/path', 'a.test:99999', 'a,b', ''])(
  '--allow-host refuses "%s"',
  (text) => {
    expect(() => parseAllowedHost(text)).toThrow('HOST or HOST:PORT');
  },
);
