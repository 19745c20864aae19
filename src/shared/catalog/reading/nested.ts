import { columnsOf } from '../formats/json.ts';
import { checkShape } from '../formats/limits.ts';
import { valueInCell } from '../formats/loose-json.ts';
import { type Column, isRecord, type Table } from '../formats/table.ts';
import { GROUP, keyOf } from './headers.ts';

const DEEPEST_GROUP = 4;

/**
 * A table's columns, with each group of values opened into columns such as `elasticity.K_VRH`, and
 * each column of units joined to its values. `wanted` are headers that the user named.
 */
export function flatColumns(table: Table, wanted: string[], name: string): Column[] {
  let { columns } = table;
  for (let depth = 0; depth < DEEPEST_GROUP; depth++) {
    columns = columns.flatMap((column) => {
      const isWanted = wanted.some((header) => header.startsWith(`${column.header}.`));
      const isGroup = GROUP.test(column.header.split('.').at(-1) ?? '');
      return isWanted || isGroup ? opened(column, name) : column;
    });
    checkShape(name, table.rows, columns.length);
  }
  return withUnits(columns);
}

function opened(column: Column, name: string): Column[] {
  const values = column.cells.map((cell) =>
    typeof cell === 'string' && cell.startsWith('{') ? valueInCell(cell) : cell,
  );
  if (!values.some(isRecord)) return [column];
  return columnsOf(values, name).map(({ header, cells }) => ({
    header: `${column.header}.${header}`,
    cells,
  }));
}

// `density_unit` belongs to `density`, and a bare `Unit` to the column on its left.
function withUnits(columns: Column[]): Column[] {
  return columns.map((column, index) => {
    const key = keyOf(column.header).replace(/value$/, '');
    const units = columns.find(({ header }, at) => {
      const owner = /units?$/i.test(header) ? keyOf(header).replace(/units?$/, '') : undefined;
      return owner === '' ? at === index + 1 : owner === key;
    });
    return units ? { ...column, units: units.cells } : column;
  });
}
