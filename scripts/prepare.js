// `npm install -g <git url>` runs this script without installing the build tools first.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const run = (command) => execSync(command, { stdio: ['ignore', 2, 2] });

if (!existsSync('node_modules/esbuild')) {
  run('npm install --global=false --prefix . --include=dev --ignore-scripts');
}
run('npm run --global=false build');
