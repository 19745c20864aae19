import { type Content, clip, type Html, html } from '../../report/kit/html.ts';
import { type Cell, type Heading, sortableTable, tableRow } from '../../report/kit/table.ts';
import { formatCost, formatRange, unitOf } from '../../report/words.ts';
import type { Effective } from '../../shared/physics/composite.ts';
import type { Property } from '../../shared/physics/properties.ts';
import { formatNumber } from '../../shared/text.ts';
import type { JobRow } from '../collect/collect.ts';
import { formatMix, formatValue } from '../collect/words.ts';
import { SEED, spreadOf } from './seeds.ts';

export interface Listing {
  settings: string[];
  targets: Property[];
  reportOf: (row: JobRow) => string;
}

const LONGEST = { setting: 60, mix: 300, reason: 500 };

export function jobTable(label: string, rows: JobRow[], listing: Listing): Html {
  const { settings, targets, reportOf } = listing;
  const hasStates = rows.some(({ status }) => status !== 'done');
  const headings: Heading[] = [
    { title: 'Job' },
    ...(hasStates ? [{ title: 'State' }] : []),
    ...settingHeadings(settings, rows),
    { title: 'Cost', numeric: true },
    ...targets.map((target) => ({
      title: clip(target.label, 40),
      note: unitOf(target),
      numeric: true,
    })),
    { title: 'Composite', note: 'by volume' },
  ];
  const cellsOf = (row: JobRow): Cell[] => [
    // The report of a job that is not done may be missing, or out of date.
    {
      content:
        row.status === 'done' ? html`<a href="${reportOf(row)}">${nameOf(row)}</a>` : nameOf(row),
    },
    ...(hasStates ? [{ content: html`<b class="${row.status}">${row.status}</b>` }] : []),
    ...settings.map((setting) => settingCell(row.settings[setting])),
    costCell(row.best_cost),
    ...targets.map(({ name }) => estimateCell(row.properties[name])),
    {
      content: row.reason
        ? html`<small>${clip(row.reason, LONGEST.reason)}</small>`
        : clip(formatMix(row), LONGEST.mix),
    },
  ];
  return sortableTable(
    label,
    headings,
    rows.map((row) => tableRow(cellsOf(row))),
  );
}

export function seedTable(groups: JobRow[][], listing: Listing): Html {
  const settings = listing.settings.filter((setting) => setting !== SEED);
  const headings: Heading[] = [
    ...settingHeadings(
      settings,
      groups.map(([first]) => first),
    ),
    { title: 'Seeds', numeric: true },
    ...['Least', 'Median', 'Greatest'].map((title) => ({ title, note: 'cost', numeric: true })),
    { title: 'Sets of materials', numeric: true },
    { title: 'Best job' },
  ];
  const cellsOf = (group: JobRow[]): Cell[] => {
    const { least, median, most } = spreadOf(group.map(({ best_cost }) => best_cost ?? 0));
    const best = group.find(({ best_cost }) => best_cost === least) ?? group[0];
    const sets = new Set(group.map(({ materials }) => JSON.stringify(materials.toSorted())));
    return [
      ...settings.map((setting) => settingCell(best.settings[setting])),
      settingCell(group.length),
      ...[least, median, most].map(costCell),
      best.material_ids.some(Boolean) ? settingCell(sets.size) : { content: '' },
      { content: html`<a href="${listing.reportOf(best)}">${nameOf(best)}</a>` },
    ];
  };
  return sortableTable(
    'Spread over seeds',
    headings,
    groups.map((group) => tableRow(cellsOf(group))),
  );
}

/** A long name may break after a slash. */
function nameOf({ job }: JobRow): Content {
  return job.split(/(?<=\/)/).map((part) => html`${part}<wbr>`);
}

function settingHeadings(settings: string[], rows: JobRow[]): Heading[] {
  return settings.map((setting) => ({
    title: clip(setting, LONGEST.setting),
    numeric: rows.some((row) => typeof row.settings[setting] === 'number'),
  }));
}

function settingCell(value: unknown): Cell {
  const content = clip(formatValue(value), LONGEST.setting);
  return typeof value === 'number' ? { content, key: value } : { content };
}

function costCell(cost: number | null): Cell {
  return cost === null ? { content: '' } : { content: formatCost(cost), key: cost };
}

function estimateCell(effective: Effective | undefined): Cell {
  if (!effective) return { content: '' };
  const { lower, value, upper, rigorous } = effective;
  const [estimate, bounds] = [formatNumber(value), formatRange(lower, upper)];
  const note = [bounds !== estimate && bounds, !rigorous && 'no theorem']
    .filter(Boolean)
    .join(', ');
  return { content: html`${estimate}${note && html`<small>${note}</small>`}`, key: value };
}
