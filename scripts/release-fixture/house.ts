import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { parseSettings } from '../../server/config/load.ts';
import { copyDatabase } from '../../server/store/copy.ts';
import { packagePath } from '../../server/system/package.ts';
import { startService } from '../bench/service.ts';
import { clock } from './clock.ts';

/** A test sees to it that this file reaches every column that people set up. Its boards never answer. */
const WHOLE_HOUSE = packagePath('server', 'test', 'whole-house.yaml');

/** Writes `house.sqlite`, and its export as `house.yaml`. */
export async function keepHouse(path: string, folder: string): Promise<void> {
  const service = await startService(parseSettings({ application: { port: 0 }, database: { path } }), clock);
  const relaydeck = async (...args: string[]): Promise<string> => {
    const command = [packagePath('dist', 'server', 'main.js'), ...args, '--url', service.app.url];
    return (await promisify(execFile)(process.execPath, command)).stdout;
  };
  try {
    await relaydeck('apply', WHOLE_HOUSE);
    writeFileSync(join(folder, 'house.yaml'), await relaydeck('export'));
  } finally {
    await service.stop();
  }
  copyDatabase(path, join(folder, 'house.sqlite'));
}
