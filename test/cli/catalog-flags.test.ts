import { expect, test } from 'vitest';
import { catalogRefsOf } from '../../src/cli/catalog-flags.ts';

test('advice goes to the one file', () => {
  expect(catalogRefsOf({})).toEqual([]);
  const flags = {
    catalog: ['builtin', 'lab.xlsx'],
    column: ['density=a=b', 'n='],
    unit: ['density=kg/m3'],
    sheet: ['2'],
    decimal: [','],
  };
  expect(catalogRefsOf(flags)).toEqual([
    'builtin',
    {
      file: 'lab.xlsx',
      columns: { density: 'a=b', n: '' },
      units: { density: 'kg/m3' },
      sheet: '2',
      decimal: 'comma',
    },
  ]);
});

test('among several files, advice must name its own', () => {
  const catalog = ['a.csv', 'data/b.csv'];
  expect(() => catalogRefsOf({ catalog, unit: ['density=kg/m3'] })).toThrow(
    '--unit "data/b.csv:density=kg/m3"',
  );
  expect(catalogRefsOf({ catalog, unit: ['b.csv:density=kg/m3'] })).toEqual([
    'a.csv',
    { file: 'data/b.csv', units: { density: 'kg/m3' } },
  ]);
});

test.each([
  [{ unit: ['density=kg/m3'] }, 'needs --catalog FILE'],
  [{ catalog: ['a'], unit: ['kg/m3'] }, 'takes a pair'],
  [{ catalog: ['a'], decimal: ['dash'] }, 'point or comma'],
])('%j is refused', (flags, message) => {
  expect(() => catalogRefsOf(flags)).toThrow(message);
});
