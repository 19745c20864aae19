import { type OpenCampaign, readCampaign } from '../../campaign/campaign.ts';
import { overridesOf } from '../run-flags.ts';
import type { CampaignFlags } from './flags.ts';

export function campaignOf(flags: CampaignFlags): OpenCampaign {
  return readCampaign(flags.file, { out: flags.out, flags: overridesOf(flags) });
}
