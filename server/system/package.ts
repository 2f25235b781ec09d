import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import manifest from '../../package.json' with { type: 'json' };

export const version: string = manifest.version;

// This file and every chunk of the bundle, in dist/server, lie two folders below the package's root.
const root = join(fileURLToPath(import.meta.url), '..', '..', '..');

/** The absolute path of a file that ships with relaydeck. */
export function packagePath(...parts: string[]): string {
  return join(root, ...parts);
}

export const STORE_WORKER: string = packagePath('dist', 'server', 'store-worker.js');
