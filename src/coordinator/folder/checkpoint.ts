// A checkpoint is one line of text, `hsmix-checkpoint FORMAT SHA256`, and then the state in MessagePack.
import { createHash } from 'node:crypto';
import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { Packr } from 'msgpackr';
import { readIfPresent, replaceFile } from '../../shared/files.ts';
import { refuseNewerFormat } from '../../shared/stored-format.ts';
import { type RunState, runStateSchema } from '../stages.ts';
import { FILES } from './layout.ts';

const FORMAT = 1;
const HEADER = /^hsmix-checkpoint (\d+) (\S*)\n/;

// Without moreTypes, a Float64Array comes back as bytes.
const packr = new Packr({ moreTypes: true, useRecords: false });

export function writeCheckpoint(dir: string, state: RunState): void {
  const body = packr.pack(state);
  const header = Buffer.from(`hsmix-checkpoint ${FORMAT} ${checksum(body)}\n`);
  replaceFile(join(dir, FILES.checkpoint), Buffer.concat([header, body]), {
    keepAs: join(dir, FILES.previousCheckpoint),
  });
}

/** The newest checkpoint that is whole. A damaged one is named and set aside. */
export function readCheckpoint(dir: string): { state?: RunState; warnings: string[] } {
  const warnings: string[] = [];
  for (const path of [FILES.checkpoint, FILES.previousCheckpoint].map((name) => join(dir, name))) {
    const bytes = readIfPresent(path);
    if (!bytes) continue;
    const state = decode(path, bytes);
    if (state) return { state, warnings };
    const aside = `${path}.damaged-${checksum(bytes).slice(0, 8)}`;
    renameSync(path, aside);
    warnings.push(
      `${path} is damaged, and is kept as ${aside}. The run goes on from an earlier point.`,
    );
  }
  return { warnings };
}

function decode(path: string, bytes: Buffer): RunState | undefined {
  const [header, format, expected] = HEADER.exec(bytes.toString('latin1', 0, 200)) ?? [];
  if (header === undefined) return undefined;
  refuseNewerFormat(path, Number(format), FORMAT);
  const body = bytes.subarray(header.length);
  return checksum(body) === expected
    ? runStateSchema.safeParse(packr.unpack(body)).data
    : undefined;
}

function checksum(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}
