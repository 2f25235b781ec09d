import type { CoverInput } from '../../api/generated/graphql.ts';
import type { Cover } from './describe.ts';

/** What a blind is taken to need until it has been measured. Most are quicker, so it reaches its ends. */
const UNMEASURED_SECONDS = 60;

/** The form holds both kinds, and saves the one that it shows. */
export interface CoverDraft {
  name: string;
  kind: 'blind' | 'door';
  openRelayId: string;
  closeRelayId: string;
  openSeconds: number | null;
  closeSeconds: number | null;
  reverseSeconds: number | null;
  measuresNext: boolean;
  buttonRelayId: string;
  closedInputId: string;
  travelSeconds: number | null;
}

export type CoverValues = Pick<Cover, 'name' | 'motor' | 'door'>;

export function toCoverDraft(saved: Cover | undefined): CoverDraft {
  return {
    name: saved?.name ?? '',
    kind: saved?.door ? 'door' : 'blind',
    openRelayId: '',
    closeRelayId: '',
    openSeconds: null,
    closeSeconds: null,
    reverseSeconds: 0.5,
    measuresNext: !saved,
    buttonRelayId: '',
    closedInputId: '',
    travelSeconds: 30,
    ...saved?.motor,
    ...saved?.door,
  };
}

/** An empty time is sent as 0, which the server refuses at its field. */
export function toCoverValues(draft: CoverDraft): CoverValues & CoverInput {
  const { openRelayId, closeRelayId, buttonRelayId, closedInputId } = draft;
  const name = draft.name.trim();
  if (draft.kind === 'door') {
    return { name, motor: null, door: { buttonRelayId, closedInputId, travelSeconds: draft.travelSeconds ?? 0 } };
  }
  const travel = (seconds: number | null): number => (draft.measuresNext ? UNMEASURED_SECONDS : (seconds ?? 0));
  const times = {
    openSeconds: travel(draft.openSeconds),
    closeSeconds: travel(draft.closeSeconds),
    reverseSeconds: draft.reverseSeconds ?? 0,
  };
  return { name, motor: { openRelayId, closeRelayId, ...times }, door: null };
}
