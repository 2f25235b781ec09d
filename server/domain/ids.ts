/** `<board>:<channel>`, with channels counted from 1. */
export type RelayId = string;
/** `<board>:in<channel>` */
export type InputId = string;
export type BoardId = string;

export const DEFAULT_BOARD_ID = 'main';

const RELAY_ID = /^(?:([\w-]+):)?0*([1-9]\d{0,4})$/;
const INPUT_ID = /^(?:([\w-]+):)?in0*([1-9]\d{0,4})$/;

export function relayId(boardId: BoardId, channel: number): RelayId {
  return `${boardId}:${channel}`;
}

export function inputId(boardId: BoardId, channel: number): InputId {
  return `${boardId}:in${channel}`;
}

/** The full form of an id as a caller typed it. A bare channel means the default board. */
export function parseRelayId(text: string): RelayId | null {
  const match = RELAY_ID.exec(text.trim());
  return match && relayId(match[1] ?? DEFAULT_BOARD_ID, Number(match[2]));
}

export function parseInputId(text: string): InputId | null {
  const match = INPUT_ID.exec(text.trim());
  return match && inputId(match[1] ?? DEFAULT_BOARD_ID, Number(match[2]));
}

/** Text that is no id stays as it was typed, so that NotFound can quote it. */
export function toRelayId(typed: string): RelayId {
  return parseRelayId(typed) ?? typed;
}

export function toInputId(typed: string): InputId {
  return parseInputId(typed) ?? typed;
}

export function boardIdOf(id: RelayId | InputId): BoardId {
  return id.slice(0, id.indexOf(':'));
}
