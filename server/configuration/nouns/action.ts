import type { Action, Choice } from '../../domain/automation.ts';
import { type InvalidInput, ok, type Result } from '../../domain/failures.ts';
import { number, optional, relayId, section, state, text, twinNumber } from '../fields.ts';
import type { Installation } from '../ports.ts';
import { idOf, nameOf } from './by-name.ts';
import { coverCommand, type NamedCoverCommand, withCoverId, withCoverName } from './cover-command.ts';
import {
  type NamedThermostatChange,
  thermostatChange,
  withThermostatId,
  withThermostatName,
} from './thermostat-change.ts';

/** What a schedule or a rule does, with its scene, cover or thermostat by name. */
export type NamedAction = Omit<Choice<Action>, 'cover' | 'thermostat'> & {
  readonly sceneNumber?: number;
  readonly cover?: NamedCoverCommand | null;
  readonly thermostat?: NamedThermostatChange | null;
};

export const action = section({
  set: optional(section({ id: relayId, state, for_seconds: optional(number) })),
  toggle: optional(relayId),
  run_scene: optional(text("a scene's name")),
  scene_number: twinNumber,
  cover: optional(coverCommand),
  thermostat: optional(thermostatChange),
  notify: optional(text('a message')),
});

export function switchedBy({ set, toggle }: NamedAction): string[] {
  return [set?.id, toggle].flatMap((id) => id ?? []);
}

export function withNames(app: Installation, action: Action): NamedAction {
  if ('cover' in action) return { cover: withCoverName(app, action.cover) };
  if ('thermostat' in action) return { thermostat: withThermostatName(app, action.thermostat) };
  if (!('runScene' in action)) return action;
  const { name, number } = nameOf(app.automation.sceneNames(), action.runScene);
  return { runScene: name, sceneNumber: number };
}

export function withIds(
  app: Installation,
  { sceneNumber = 1, cover: named, thermostat: change, ...rest }: NamedAction,
): Result<Choice<Action>, InvalidInput> {
  const cover = named ? withCoverId(app, named, 'action.cover') : ok(null);
  if (!cover.ok) return cover;
  const thermostat = change ? withThermostatId(app, change) : ok(null);
  if (!thermostat.ok) return thermostat;
  const action = { ...rest, cover: cover.value, thermostat: thermostat.value };
  if (!action.runScene) return ok(action);
  const scene = { name: action.runScene, number: sceneNumber };
  const id = idOf(app.automation.sceneNames(), scene, 'scene', 'action.runScene');
  return id.ok ? ok({ ...action, runScene: id.value }) : id;
}
