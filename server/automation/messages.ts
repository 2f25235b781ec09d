import { MESSAGES_PER_HOUR } from '../domain/alerts.ts';
import type { Cause } from '../domain/events.ts';
import type { Parts } from './parts.ts';

export const UNSENT_BECAUSE = {
  noChannel: 'no alert channel is set up to carry it',
  tooMany: `it may send only ${MESSAGES_PER_HOUR} in an hour`,
};

/** Hands a message to the alert channels, and records that. Otherwise it answers why they did not take it. */
export function sendMessage(
  text: string,
  senderId: string,
  cause: Cause,
  { notify, history, clock }: Parts,
): keyof typeof UNSENT_BECAUSE | null {
  const answer = notify(text, senderId);
  if (answer !== 'queued') return answer;
  history.record({ at: clock.now(), kind: 'MESSAGE_SENT', cause, message: `Sent “${text}”` });
  return null;
}
