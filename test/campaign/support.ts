import { join } from 'node:path';
import { openCampaign } from '../../src/index.ts';
import { scratch } from '../support/files.ts';

export const BASE = {
  targets: { youngs_modulus: { min: 200 }, density: { max: 3 } },
  phases: [{ name: 'matrix', material: 'aluminium' }, { name: 'filler' }],
  ga: { max_evaluations: 500 },
  match: { top: 2 },
};

/** Takes long enough for a test to stop it first. */
export const LONG = { 'ga.max_evaluations': 2e7, 'ga.islands': 8, 'ga.migrate_every': 2000 };

/** A folder with base.yaml and sweep.yaml, whose jobs are computed in this process. */
export function campaignIn(content, files = {}, options = {}) {
  const file = typeof content === 'string' ? content : { base: 'base.yaml', ...content };
  const cwd = scratch({ 'base.yaml': BASE, 'sweep.yaml': file, ...files });
  const [path, out] = [join(cwd, 'sweep.yaml'), join(cwd, 'runs/sweep')];
  const open = () => openCampaign(path, { out, workers: 0, ...options });
  return { cwd, path, out, open };
}

export const byJob = (rows, key) => Object.fromEntries(rows.map((row) => [row.job, row[key]]));
