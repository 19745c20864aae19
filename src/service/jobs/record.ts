import { join } from 'node:path';
import * as z from 'zod/mini';
import { replaceFile } from '../../shared/files.ts';
import { toJson } from '../../shared/json.ts';
import { readStoredJson } from '../../shared/stored-format.ts';

export const RECORD_FILE = 'job.json';

const text = z.optional(z.string());
const time = z.iso.datetime();

const callerSchema = z.object({ action_id: text, route_id: text, org_id: text, team_id: text });

const outcomeSchema = z.object({
  status: z.enum(['completed', 'failed', 'cancelled']),
  error: text,
  ended_at: time,
  processing_time_seconds: z.number(),
});

const deliverySchema = z.object({ attempts: z.int(), error: text });

const webhookSchema = z.union([
  z.extend(deliverySchema, { status: z.literal('pending'), url: z.string(), token: text }),
  // The address and the token are dropped once they are of no more use.
  z.extend(deliverySchema, { status: z.enum(['delivered', 'abandoned']) }),
]);

const recordSchema = z.object({
  format: z.literal(1),
  name: z.string(),
  accepted_at: time,
  warnings: z.array(z.string()),
  ouro: callerSchema,
  /** Missing until the job has ended. It never changes afterwards. */
  outcome: z.optional(outcomeSchema),
  webhook: z.optional(webhookSchema),
});

/** job.json: all that the service knows of a job, beside its problem and its run. */
export type JobRecord = z.infer<typeof recordSchema>;
export type Outcome = z.infer<typeof outcomeSchema>;
export type Webhook = z.infer<typeof webhookSchema>;

export function readJobRecord(dir: string): JobRecord | undefined {
  return readStoredJson(join(dir, RECORD_FILE), { version: 1, schema: recordSchema });
}

export function writeJobRecord(dir: string, record: JobRecord): void {
  replaceFile(join(dir, RECORD_FILE), toJson(record), { mode: 0o600 });
}
