// Lets `npm start` and `npm test` work alone on a fresh clone, and after a pull that adds a dependency.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

function isInstalled(folder, version) {
  const file = `${folder}/package.json`;
  return existsSync(file) && JSON.parse(readFileSync(file, 'utf8')).version === version;
}

const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));
const complete = Object.entries(packages).every(
  ([folder, { version, optional }]) => folder === '' || optional || isInstalled(folder, version),
);
if (!complete) {
  console.error('Installing dependencies...');
  const install = 'npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error';
  process.exitCode = spawnSync(install, { shell: true, stdio: ['ignore', 2, 2] }).status ?? 1;
}
