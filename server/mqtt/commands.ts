import type { Automation } from '../automation/automation.ts';
import type { Control } from '../control/control.ts';
import { type InvalidInput, ok, type Result } from '../domain/failures.ts';
import { toRelayId } from '../domain/ids.ts';
import { type Caller, isPlainOff } from '../domain/relay.ts';
import { parseRelayCommand, parseSceneCommand } from './payload.ts';

export interface Command {
  readonly isPlainOff: boolean;
  run(caller: Caller): Promise<Result<unknown>>;
}

export function relayCommand(control: Control, typedId: string, payload: Buffer): Result<Command, InvalidInput> {
  const command = parseRelayCommand(payload);
  if (!command.ok) return command;
  const id = toRelayId(typedId);
  const { value } = command;
  return ok({
    isPlainOff: isPlainOff(value),
    run: (caller) =>
      value.state === 'TOGGLE' ? control.toggleRelay(id, caller) : control.setRelay({ id, ...value }, caller),
  });
}

export function sceneCommand(automation: Automation, id: string, payload: Buffer): Result<Command, InvalidInput> {
  const command = parseSceneCommand(payload);
  if (!command.ok) return command;
  const stops = command.value === 'STOP';
  return ok({
    isPlainOff: stops,
    run: (caller) => (stops ? automation.stopScene(id, caller) : automation.runScene(id, caller)),
  });
}
