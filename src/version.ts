import { readFileSync } from 'node:fs';

const packageFile = new URL('../package.json', import.meta.url);

export const PRODUCT_VERSION = (JSON.parse(readFileSync(packageFile, 'utf8')) as { version: string }).version;
