import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  expandNodeList,
  mapHostName,
  parseHostList,
  readHostfile,
} from '../../src/cluster/hosts.ts';
import { scratch } from '../support/files.ts';

const shown = (hosts) => hosts.map(({ name, slots }) => `${name}:${slots}`).join(' ');
const hostfile = (text) => readHostfile(join(scratch({ hosts: text }), 'hosts'));

test.each([
  ['node[1-3]', 'node1 node2 node3'],
  ['a[08-10,12],b', 'a08 a09 a10 a12 b'],
  ['n[9-10]', 'n9 n10'],
  ['r[1-2]n[01-02]-ib', 'r1n01-ib r1n02-ib r2n01-ib r2n02-ib'],
])('the node list %s', (list, names) => {
  expect(expandNodeList(list).join(' ')).toBe(names);
});

test('--hosts takes slots, users, ranges and repeats', () => {
  expect(shown(parseHostList('a:4, me@b,n[1,3]:2,a,[fd00::1]:2'))).toBe(
    'a:5 me@b:1 n1:2 n3:2 fd00::1:2',
  );
});

test.each([
  '',
  'a:0',
  'a:x',
  'a:1:2',
  '-oProxyCommand=x',
  'a b',
  'a;b',
  'n[3-1]',
  'n[1-9999999]',
  'a:99999',
])('--hosts %j is refused', (list) =>
  expect(() => parseHostList(list)).toThrow(expect.objectContaining({ exitCode: 2 })),
);

test('host files of Open MPI, MPICH and PBS', () => {
  expect(
    shown(hostfile('# ours\r\na slots=4 max_slots=8\r\n\r\nb:2 # new\nc\nc\nd 3\ne slots = 2')),
  ).toBe('a:4 b:2 c:2 d:3 e:2');
  expect(() => hostfile('a\nb cores=4')).toThrow(/hosts:2: cannot read "b cores=4"/);
  expect(() => hostfile('# nothing')).toThrow(/names no host/);
});

test('the first rule that fits maps a name', () => {
  const rules = [
    { from: 'login', to: 'gate' },
    { from: 'n*.lan', to: 'n*-ib' },
  ];
  expect(['login', 'n01.lan', 'n01xlan'].map((name) => mapHostName(name, rules))).toEqual([
    'gate',
    'n01-ib',
    'n01xlan',
  ]);
});
