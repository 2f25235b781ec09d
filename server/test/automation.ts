import { expect } from 'vitest';
import { select } from '../domain/history.ts';
import { TestClock } from './clock.ts';
import { type RigOptions, startRig } from './rig.ts';

const ERROR = '... on Error { message } ... on InvalidInput { field }';
const ACTION = 'action { set { id state forSeconds } toggle runScene }';
const STATE = '{ id state heldForSeconds }';

export const FIELDS = {
  Scene: 'id name problem steps { relayId state forSeconds waitSeconds } run { step startedAt endsAt }',
  Schedule: `id name problem enabled pausedUntil lastRunAt nextRuns ${ACTION}
    when { daily { time weekdays } sun { event offsetMinutes weekdays } cron once }`,
  Rule: `id name problem enabled lastRunAt attempts ${ACTION} conditions ${STATE}
    trigger { becomes ${STATE} changes unreachable { targets everySeconds failures graceSeconds maxAttempts } }`,
};

type Noun = keyof typeof FIELDS;

export const set = (id, state, forSeconds?) => ({ set: { id, state, forSeconds } });
export const step = (relayId, state, forSeconds?, waitSeconds?) => ({ relayId, state, forSeconds, waitSeconds });
export const becomes = (id, state, heldForSeconds?) => ({ becomes: { id, state, heldForSeconds } });
export const secondsBetween = (from: string, to: string) => (Date.parse(to) - Date.parse(from)) / 1000;

async function yieldToSockets() {
  for (let turn = 0; turn < 6; turn++) await new Promise(setImmediate);
}

/** The rig on a clock that starts on Monday 7 June 2027 at 10:00 UTC, with the requests that tests of automation make. */
export async function startAutomation({ now, token, ...options }: RigOptions & { now?: string; token?: string } = {}) {
  const clock = new TestClock({ flowing: true, ...(now && { now: Date.parse(now) }) });
  const rig = await startRig({ clock, simulator: { inputs: 8 }, ...options });

  const gql = (query, variables?, as = { token }) => rig.gql(query, variables, as);
  const ask = async (query, variables?, as?) => Object.values(await gql(query, variables, as))[0];
  const answerOf = (noun: Noun) => `{ __typename ${ERROR} ... on ${noun} { ${FIELDS[noun]} } }`;

  const attempt = (noun: Noun, input, id?) =>
    ask(
      `mutation ($input: ${noun}Input!) {
        ${id ? `update${noun}(id: "${id}", ` : `create${noun}(`} input: $input) ${answerOf(noun)} }`,
      { input: { name: `A ${noun.toLowerCase()}`, ...input } },
    );

  async function save(noun: Noun, input, id?) {
    const saved = await attempt(noun, input, id);
    if (saved.__typename !== noun) throw new Error(saved.message);
    return saved;
  }

  async function command(mutation: string) {
    const { message } = await ask(`mutation { ${mutation} { ... on Error { message } } }`);
    if (message) throw new Error(message);
  }

  async function events(kind: string, relayId?: string) {
    const node = '{ relayId state message cause { kind name } }';
    const query = `query ($filter: HistoryFilter) { history(first: 500, filter: $filter) { edges { node ${node} } } }`;
    const { edges } = await ask(query, { filter: { kinds: [kind], relayId } });
    return edges.map((edge) => edge.node).reverse();
  }

  const stateOf = (id: string) => (rig.control.relay(id) ?? rig.control.input(id)).state;
  const until = (id: string, state: string) => expect.poll(() => stateOf(id)).toBe(state);

  /** Whatever was set off before this call has reached the board after it. It uses relay 8. */
  async function settle() {
    // Twice through the store's queue and the board's. Not over HTTP, since a test may do this a hundred times.
    for (const _ of [1, 2]) {
      await yieldToSockets();
      await rig.app.history.page(select({ kinds: ['RUN_SKIPPED'] }), 500);
      await yieldToSockets();
      const { failure } = await rig.control.setRelay({ id: 'main:8', state: 'OFF' }, { cause: { kind: 'USER' } });
      if (failure) throw new Error(failure.message);
    }
    await yieldToSockets();
  }

  return {
    rig,
    clock,
    gql,
    ask,
    attempt,
    save,
    command,
    events,
    stateOf,
    until,
    settle,
    list: (noun: Noun, as?) => ask(`{ ${noun.toLowerCase()}s { ${FIELDS[noun]} } }`, {}, as),
    remove: (noun: Noun, id) => ask(`mutation { delete${noun}(id: "${id}") { __typename ${ERROR} } }`),
    run: (id, as?) => ask(`mutation { runScene(id: "${id}") ${answerOf('Scene')} }`, {}, as),
    stop: (id, as?) => ask(`mutation { stopScene(id: "${id}") ${answerOf('Scene')} }`, {}, as),
    pause: (ids, end, as?) =>
      ask(
        `mutation ($ids: [ID!], $end: DateTime) { pauseSchedules(ids: $ids, until: $end) {
          __typename ${ERROR} ... on PausedSchedules { schedules { ${FIELDS.Schedule} } } } }`,
        { ids, end },
        as,
      ),
    interlock: (channels: number[], rest = '') =>
      command(`createInterlock(input: { name: "Zones", relayIds: ${JSON.stringify(channels)}, ${rest} })`),
    /** The channels of `main` whose coils are energised. */
    channelsOn: () => rig.board.coils.flatMap((on, index) => (on ? index + 1 : [])),
    /** Lets time pass, once nothing is in flight that would time out. */
    async pass(seconds: number) {
      await settle();
      clock.skip(seconds * 1000);
    },
    async passUntil(time: string) {
      await settle();
      clock.skip(Date.parse(time) - clock.now());
    },
    /** Sets the wall clock, and lets the server notice. */
    async setClock(time: string) {
      await settle();
      clock.jump(Date.parse(time) - clock.now() - 1000);
      clock.skip(1000);
    },
    async restartAt(time: string) {
      await settle();
      await rig.stop();
      clock.jump(Date.parse(time) - clock.now());
      await rig.start();
    },
    async setInput(channel: number, on: boolean) {
      // A change before the first reading would not be one.
      await expect.poll(() => stateOf(`main:in${channel}`)).not.toBe('UNKNOWN');
      rig.board.setInput(channel, on);
      await until(`main:in${channel}`, on ? 'ON' : 'OFF');
    },
  };
}

/** With a second board, `shed`, that comes and goes. */
export async function startWithShed(options = {}) {
  const t = await startAutomation({ others: { shed: {} }, ...options });
  const shed = t.rig.simulators.shed;
  const failures = () => t.events('COMMAND_FAILED');
  /** Passes time in steps that are short enough for each look at the board. */
  const crawl = async (seconds) => {
    for (let left = seconds * 4; left > 0; left--) await t.pass(0.25);
    await t.settle();
  };
  return {
    ...t,
    shed,
    failures,
    crawl,
    failed: (count) => expect.poll(failures).toHaveLength(count),
    isOn: (channel = 1) => shed.board.coils[channel - 1],
    async leave() {
      await shed.goAway();
      await t.until('shed:1', 'UNKNOWN');
    },
    async comeBack() {
      await shed.comeBack();
      await expect.poll(() => t.stateOf('shed:1')).not.toBe('UNKNOWN');
      await crawl(1);
    },
  };
}
