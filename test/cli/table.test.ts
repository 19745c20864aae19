import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatTable, formatWideTable } from '../../src/cli/table.ts';
import { toJson } from '../../src/shared/json.ts';

test('a table of any size fits 100 columns and loses no character', () => {
  const cell = fc.string({
    unit: fc.constantFrom('x', 'x', 'x', 'x', ' '),
    maxLength: 150,
    size: 'max',
  });
  const table = fc.integer({ min: 2, max: 14 }).chain((columns) =>
    fc.array(fc.array(cell, { minLength: columns, maxLength: columns }), {
      minLength: 1,
      maxLength: 3,
    }),
  );
  const count = (text) => text.split('x').length;
  fc.assert(
    fc.property(table, (rows) => {
      const text = formatWideTable(
        ['', ...rows[0].map(() => 'h')],
        rows.map((row) => ['#', ...row]),
        1,
      );
      expect(Math.max(...text.split('\n').map((line) => line.length))).toBeLessThanOrEqual(100);
      expect(count(text)).toBe(count(rows.join()));
    }),
    { numRuns: 40 },
  );
});

test('control characters in a name reach the terminal neither in a table nor in JSON', () => {
  const name = 'a\u001b[2J\u009b\r\u202eb';
  expect(formatTable(['Name'], [[name]])).toBe('Name\na\ufffd[2J\ufffd\ufffd\ufffdb');
  expect(toJson(name)).toBe('"a\\u001b[2J\\u009b\\r\\u202eb"\n');
});
