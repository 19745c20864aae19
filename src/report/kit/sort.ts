const collator = new Intl.Collator('en', { numeric: true });

/** Makes each heading of every `sortableTable` sort by its column: up first, then down. */
export function enableSorting(): void {
  for (const table of document.querySelectorAll<HTMLTableElement>('table.sortable')) {
    // Ties keep the order in which the page was written.
    const rows = [...table.tBodies];
    const headings = [...table.rows[0].cells];
    for (const [column, heading] of headings.entries()) {
      heading.addEventListener('click', () => {
        const isDown = heading.getAttribute('aria-sort') === 'ascending';
        for (const other of headings) other.removeAttribute('aria-sort');
        heading.setAttribute('aria-sort', isDown ? 'descending' : 'ascending');
        table.append(...sorted(rows, column, isDown ? -1 : 1));
      });
    }
  }
}

function sorted(rows: HTMLTableSectionElement[], column: number, direction: number): Element[] {
  return rows
    .map((row) => ({ row, key: keyOf(row.rows[0].cells[column]) }))
    .sort((a, b) => compare(a.key, b.key, direction))
    .map(({ row }) => row);
}

function keyOf({ dataset, textContent }: HTMLElement): number | string {
  return dataset.number === undefined ? (dataset.text ?? textContent) : Number(dataset.number);
}

/** In a column of numbers, the cells without one come last in both directions. */
function compare(a: number | string, b: number | string, direction: number): number {
  if (typeof a === 'number') return typeof b === 'number' ? direction * (a - b) : -1;
  return typeof b === 'number' ? 1 : direction * collator.compare(a, b);
}
