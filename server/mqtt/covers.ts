import { CLOSED, type Cover, type CoverCommand, OPEN } from '../domain/cover.ts';
import { fail, type InvalidInput, invalidInput, ok, type Result } from '../domain/failures.ts';
import type { Covers } from '../equipment/covers/covers.ts';
import type { Command } from './commands.ts';
import { wordIn } from './payload.ts';

const WORDS = new Map<string, Omit<CoverCommand, 'id'>>([
  ['OPEN', { command: 'MOVE', position: OPEN }],
  ['CLOSE', { command: 'MOVE', position: CLOSED }],
  ['STOP', { command: 'STOP' }],
  ['STEP', { command: 'STEP' }],
]);

export function coverCommand(covers: Covers, id: string, payload: Buffer): Result<Command, InvalidInput> {
  const text = wordIn(payload);
  const wanted = /^\d+$/.test(text) ? ({ command: 'MOVE', position: Number(text) } as const) : WORDS.get(text);
  if (!wanted) {
    return fail(invalidInput('payload', `Send OPEN, CLOSE, STOP, STEP, or a position from ${CLOSED} to ${OPEN}.`));
  }
  return ok({ isPlainOff: wanted.command === 'STOP', run: (caller) => covers.command({ id, ...wanted }, caller) });
}

/** The fields of Home Assistant's discovery that make it a cover. `icon` is that of its first relay. */
export function coverEntity({ motor }: Cover, icon: string | null, topics: { state: string; set: string }): object {
  const common = {
    command_topic: topics.set,
    state_topic: topics.state,
    // "None" makes the state unknown there.
    value_template: "{{ 'None' if value_json.state == 'UNKNOWN' else value_json.state | lower }}",
  };
  if (!motor)
    return { ...common, device_class: icon === 'gate' || icon === 'door' ? icon : 'garage', payload_stop: null };
  return {
    ...common,
    device_class: 'blind',
    set_position_topic: topics.set,
    position_topic: topics.state,
    // It has no unknown position, and passes over an empty one.
    position_template: "{{ '' if value_json.position is none else value_json.position }}",
  };
}
