import { execaNode } from 'execa';

export default async function buildOnce() {
  await execaNode('scripts/build.js', { stdio: 'inherit', ipc: false });
}
