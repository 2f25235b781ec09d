import type { OperationResult, OperationResultSource } from '@urql/core';
import { batch, createContext, createEffect, createMemo, createSignal, onCleanup } from 'solid-js';
import { createStore, reconcile, unwrap } from 'solid-js/store';
import { type Calendar, createCalendar } from '../ui/calendar.ts';
import { useProvided } from '../ui/context.ts';
import type { Connection } from './connection.ts';
import { distinctLabels, labelOfGone } from './distinct-labels.ts';
import {
  AboutDocument,
  type AboutQuery,
  type BoardFragment,
  HealthChangedDocument,
  type InputFragment,
  InputListChangedDocument,
  ProblemsChangedDocument,
  type ProblemsChangedSubscription,
  type RelayFragment,
  RelayListChangedDocument,
  type Role,
  type RunningSceneFragment,
  RunningScenesChangedDocument,
  type SceneFragment,
  ScenesChangedDocument,
  SettingsChangedDocument,
} from './generated/graphql.ts';
import { keepLastKnown, type LiveState, lastKnown } from './last-known.ts';
import type { Document } from './operations.ts';
import { createServerClock, type ServerClock } from './server-clock.ts';
import type { Socket } from './socket.ts';

export type Relay = RelayFragment;
export type Input = InputFragment;
export type Board = BoardFragment;
export type Scene = SceneFragment;
export type SceneRun = RunningSceneFragment['run'];
export type Problem = ProblemsChangedSubscription['problemsChanged'][number];
export type CoverOutline = AboutQuery['covers'][number];
export type ThermostatOutline = AboutQuery['thermostats'][number];
export type SensorOutline = AboutQuery['sensors'][number];
export type Interlock = AboutQuery['interlocks'][number];

/** What every screen needs to know of the server, kept current for as long as the app is open. */
export interface LiveStore extends Pick<ServerClock, 'now' | 'minute'> {
  /** True only while all of this is known to be the present state. */
  live(): boolean;
  /** When it last was; null if it never has been on this device. */
  seenAt(): number | null;
  server(): AboutQuery['server'] | undefined;
  viewer(): AboutQuery['viewer'] | undefined;
  may(role: Role): boolean;
  relays(): readonly Relay[];
  relay(id: string): Relay | undefined;
  /** The order of the groups. One that was made since it was read may be missing. */
  groupOrder(): readonly string[];
  inputs(): readonly Input[];
  boards(): readonly Board[];
  covers(): readonly CoverOutline[];
  thermostats(): readonly ThermostatOutline[];
  /** Without their values, which `useSensors` follows. */
  sensors(): readonly SensorOutline[];
  interlocks(): readonly Interlock[];
  /** The most urgent first. They are not kept on the device. */
  problems(): readonly Problem[];
  scenes(): readonly Scene[];
  /** How far a scene has come, while it runs. */
  runOf(scene: Scene): SceneRun;
  boardName(id: string): string;
  /** Whether its state is the present one: the server answers, and so does its board. */
  isFresh(channel: Relay | Input): boolean;
  /** Names a relay, an input, a scene, a cover or a thermostat so that it cannot be taken for another. What is gone goes by its channel. */
  labelOf(id: string): string;
  /** In the server's time zone, by which every time is given, wherever the phone is. */
  calendar(): Calendar;
  /** Such as "tomorrow 6:30". */
  briefMoment(at: string): string;
  /** Takes relays from a mutation's answer, unless a newer state has been pushed meanwhile. */
  accept(relays: readonly Relay[]): void;
  /** Reads the interlocks and the order of the groups again. */
  refresh(): void;
}

export const LiveStoreContext = createContext<LiveStore>();

export function useLiveStore(): LiveStore {
  return useProvided(LiveStoreContext);
}

const ROLES: readonly Role[] = ['VIEWER', 'OPERATOR', 'ADMIN'];
const PARTS = ['about', 'relays', 'inputs', 'boards', 'scenes', 'running', 'problems'] as const;

type Part = (typeof PARTS)[number];

export function createLiveStore(connection: Connection): LiveStore {
  const [state, setState] = createStore<LiveState>(
    lastKnown.read() ?? { about: null, relays: [], inputs: [], boards: [], scenes: [], running: [], seenAt: null },
  );
  const [current, setCurrent] = createSignal<readonly Part[]>([]);
  const [aboutRound, refresh] = createSignal(undefined, { equals: false });
  const [problems, setProblems] = createSignal<readonly Problem[]>([]);
  const clock = createServerClock(connection.toldTime);
  const live = createMemo(() => connection.socket() !== null && current().length === PARTS.length);
  const relayIndex = createMemo(() => new Map(state.relays.map((relay, index) => [relay.id, index])));
  const boardName = (id: string): string => state.boards.find((board) => board.id === id)?.name ?? id;
  const covers = (): readonly CoverOutline[] => state.about?.covers ?? [];
  const thermostats = (): readonly ThermostatOutline[] => state.about?.thermostats ?? [];
  const labels = createMemo(() => distinctLabels([...state.relays, ...state.inputs], boardName));
  const calendar = createMemo(() => createCalendar(state.about?.server.timeZone ?? 'UTC'));

  /** Follows a part on each socket. It counts as current from its first message on. */
  function follow<Data>(
    part: Part,
    start: (socket: Socket) => OperationResultSource<OperationResult<Data>>,
    apply: (data: Data, isFirst: boolean) => void,
  ): void {
    createEffect(() => {
      const socket = connection.earlySocket();
      if (!socket) return void setCurrent([]);
      const { unsubscribe } = start(socket).subscribe(({ data, error }) => {
        // A part that is refused would go stale unnoticed.
        if (error || !data) return socket.end();
        batch(() => {
          const isFirst = !current().includes(part);
          apply(data, isFirst);
          if (isFirst) setCurrent((parts) => [...parts, part]);
        });
      });
      onCleanup(unsubscribe);
    });
  }

  function mergeRelays(relays: readonly Relay[], isNewer: (revision: number, held: number) => boolean): void {
    for (const relay of relays) {
      const index = relayIndex().get(relay.id) ?? -1;
      const held = state.relays[index];
      if (held && isNewer(relay.revision, held.revision)) setState('relays', index, reconcile(relay));
    }
  }

  follow(
    'about',
    (socket) => {
      aboutRound();
      return socket.client.query<AboutQuery>(AboutDocument.toString(), {});
    },
    (about) => {
      clock.set(about.server.now);
      setState('about', reconcile(about));
    },
  );
  follow('relays', subscribeTo(RelayListChangedDocument), ({ relayListChanged: { complete, relays } }, isFirst) => {
    if (!complete) return mergeRelays(relays, (revision, held) => revision >= held);
    // Whatever their revisions, since those restart with the server.
    setState('relays', reconcile(relays));
    // A board has come or gone, which may have mended or broken an interlock.
    if (!isFirst) refresh();
  });
  follow('inputs', subscribeTo(InputListChangedDocument), ({ inputListChanged: { complete, inputs } }) => {
    if (complete) setState('inputs', reconcile(inputs));
    else for (const input of inputs) setState('inputs', ({ id }) => id === input.id, input);
  });
  follow('boards', subscribeTo(HealthChangedDocument), ({ healthChanged }) =>
    setState('boards', reconcile(healthChanged.boards)),
  );
  follow('scenes', subscribeTo(ScenesChangedDocument), ({ scenesChanged }) =>
    setState('scenes', reconcile(scenesChanged)),
  );
  follow('running', subscribeTo(RunningScenesChangedDocument), ({ runningScenesChanged }) =>
    setState('running', reconcile(runningScenesChanged)),
  );
  follow('problems', subscribeTo(ProblemsChangedDocument), ({ problemsChanged }) => setProblems(problemsChanged));

  // Interlocks have no subscription of their own, but history hears of every change to them.
  createEffect(() => {
    const socket = connection.earlySocket();
    if (!socket) return;
    const changes = subscribeTo(SettingsChangedDocument)(socket).subscribe(({ data }) => {
      if (data && !data.eventRecorded.relayId && !data.eventRecorded.input) refresh();
    });
    onCleanup(changes.unsubscribe);
  });

  createEffect(() => live() && connection.socket()?.prove());
  keepLastKnown(connection, live, (seenAt) => {
    setState({ seenAt });
    return unwrap(state);
  });

  return {
    live,
    now: clock.now,
    minute: clock.minute,
    seenAt: () => state.seenAt,
    server: () => state.about?.server,
    viewer: () => state.about?.viewer,
    may: (role) => ROLES.indexOf(state.about?.viewer.role ?? 'VIEWER') >= ROLES.indexOf(role),
    relays: () => state.relays,
    relay: (id) => state.relays[relayIndex().get(id) ?? -1],
    groupOrder: () => state.about?.groups ?? [],
    inputs: () => state.inputs,
    boards: () => state.boards,
    covers,
    thermostats,
    sensors: () => state.about?.sensors ?? [],
    interlocks: () => state.about?.interlocks ?? [],
    problems,
    scenes: () => state.scenes,
    runOf: (scene) => state.running.find(({ id }) => id === scene.id)?.run ?? null,
    boardName,
    isFresh: (channel) =>
      live() && !('stale' in channel ? channel : state.boards.find(({ id }) => id === channel.board.id))?.stale,
    labelOf: (id) =>
      labels().get(id) ??
      [...state.scenes, ...covers(), ...thermostats()].find((each) => each.id === id)?.name ??
      labelOfGone(id),
    calendar,
    briefMoment: (at) => calendar().briefMoment(Date.parse(at), clock.minute()),
    accept: (relays) => batch(() => mergeRelays(relays, (revision, held) => revision > held)),
    refresh: () => refresh(),
  };
}

function subscribeTo<Data>(
  document: Document<Data, Record<string, never>>,
): (socket: Socket) => OperationResultSource<OperationResult<Data>> {
  return (socket) => socket.client.subscription<Data>(document.toString(), {});
}
