import { usageError } from '../arguments.ts';
import { columns } from '../terminal.ts';
import { remoteCommand } from './command.ts';
import { succeeded } from './failure.ts';
import { localTime } from './format.ts';
import {
  NamesForOffDocument,
  RunSceneDocument,
  type SceneFieldsFragment,
  ScenesDocument,
  StopSceneDocument,
} from './generated/graphql.ts';
import { findByName } from './names.ts';
import { ask, promptly } from './server.ts';
import { waitForScene } from './wait-for-scene.ts';
import { Waiter } from './waiter.ts';

export const run = remoteCommand(
  {
    name: 'scene',
    summary: 'Run a scene, by name or id. Without one, list the scenes.',
    positionals: ['[SCENE]'],
    options: {
      stop: { type: 'boolean', help: 'Stop it instead, and end the timed runs that it started' },
      wait: { type: 'boolean', help: 'Wait until it is over, and succeed only if it ran to its end' },
    },
    examples: [
      'relaydeck scene',
      'relaydeck scene "Water the garden" --wait',
      'relaydeck scene "Water the garden" --stop',
    ],
  },
  async ({ server, flags, positionals: [name], show }) => {
    if (name === undefined && flags.stop) throw usageError('Name the scene to stop.');
    if (flags.wait && (name === undefined || flags.stop)) throw usageError('--wait goes with a scene to run.');
    if (name === undefined) {
      const { scenes } = await ask(server, ScenesDocument, {});
      const rows = scenes.map((scene) => [scene.id, scene.distinctName, progressOf(scene) ?? scene.problem ?? 'idle']);
      return show(scenes, rows.length > 0 ? columns([['ID', 'SCENE', 'STATE'], ...rows]) : 'There are no scenes yet.');
    }
    const { scenes } = await (flags.stop
      ? ask(server, NamesForOffDocument, {})
      : ask(promptly(server), ScenesDocument, {}));
    const { id } = scenes.find(({ distinctName }) => distinctName === name) ?? findByName(name, scenes, 'scene');
    const waiter = flags.wait && (await Waiter.prepare(server));
    const { result } = await ask(server, flags.stop ? StopSceneDocument : RunSceneDocument, { id });
    const begun = succeeded(result, 'Scene');
    const scene = waiter ? await waitForScene(waiter, begun) : begun;
    show(scene, columns([[scene.distinctName, flags.stop ? 'stopped' : (progressOf(scene) ?? 'done')]]));
  },
);

function progressOf(scene: SceneFieldsFragment): string | null {
  const place = scene.queuedAt ? `number ${scene.queuedAt} in the queue` : `at step ${scene.run?.step}`;
  return scene.run && `${place}, until ${localTime(scene.run.endsAt)}`;
}
