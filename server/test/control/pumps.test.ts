import { describe, expect, test } from 'vitest';
import { GENERIC, kindOf, startControlRig, USER } from './control-rig.ts';

const PUMP = 7;

/** Relay 7 is the pump of zones 1 and 2. */
async function startGarden(pump = {}, options = {}) {
  const site = await startControlRig(options);
  const draft = { name: 'Well', relayId: 'main:7', zoneIds: ['main:1', 'main:2'] };
  const save = (changes, id = null) =>
    site.rig.control.savePump(id, { ...draft, startAfterSeconds: 1, stopBeforeSeconds: 1, ...changes }, USER);
  const saved = await save(pump);
  const failures = [];
  site.rig.control.pumpFailed.listen((failure) => failures.push(failure));
  return {
    ...site,
    save,
    failures,
    id: saved.value.id,
    pump: () => site.rig.control.pumps()[0],
    /** Such as "1 on", in the order in which the coils moved. */
    order: () => site.simulator.transitions.map(({ channel, on }) => `${channel} ${on ? 'on' : 'off'}`),
    /** By how many seconds the pump's timer ends before a zone's. */
    lead: (zone) => (site.relay(zone).timer.endsAt - site.relay(PUMP).timer?.endsAt) / 1000,
    async open(zone, seconds?) {
      await site.on(zone, seconds);
      site.clock.skip(1000);
      await site.shows(PUMP, 'ON');
    },
  };
}

const about = (seconds) => expect.closeTo(seconds, 0);

describe('a pump', () => {
  test('starts after its zone, and the board stops it first when the server is dead', async () => {
    const { on, relay, clock, shows, lead, rig, order, polled } = await startGarden({ startAfterSeconds: 60 });
    await on(1, 600);
    await polled(2);
    expect(relay(PUMP).state).toBe('OFF');
    clock.skip(60_000);
    await shows(PUMP, 'ON');
    expect(relay(PUMP).timer).toMatchObject({ heldByBoard: true, cause: { kind: 'PUMP', name: 'Well' } });
    // Its second, and once its countdown runs, the hundredth that a fast board may have gained in the zone's first minute.
    await expect.poll(() => lead(1)).toEqual(about(1.6));
    await rig.stop();
    clock.skip(600_000);
    await expect.poll(order).toEqual(['1 on', '7 on', '7 off', '1 off']);
  });

  test('runs on when the next zone opens in time, and leaves no renewal in the history', async () => {
    const { open, on, clock, lead, shows, moves, happenings, polled } = await startGarden();
    await open(1, 60);
    await on(2, 120);
    await expect.poll(() => lead(2)).toEqual(about(1));
    await polled();
    clock.skip(61_000);
    await shows(1, 'OFF');
    expect(moves(PUMP)).toEqual(['on by write']);
    expect(happenings.filter(({ relayId }) => relayId === 'main:7').map(({ kind }) => kind)).toEqual([
      'RELAY_SWITCHED',
    ]);
  });

  test.each([
    ['an OFF', ({ off }) => off(1)],
    ['a toggle', ({ toggle }) => toggle(1)],
    ['a power cycle', ({ off }) => off(1, 60)],
    ['All off', ({ rig }) => rig.control.setAllRelays({ state: 'OFF' }, USER)],
  ])('stops before %s closes its last zone', async (_, close) => {
    const garden = await startGarden();
    await garden.open(1);
    expect(kindOf(await close(garden))).toBe('ok');
    expect(garden.order()).toEqual(['1 on', '7 on', '7 off', '1 off']);
    expect(garden.failures).toEqual([]);
  });

  test('has its run cut before a zone gets a shorter one, or the longer of two closes', async () => {
    const { open, on, off, lead, moves } = await startGarden();
    await open(1, 600);
    await on(2, 300);
    await off(1);
    expect(lead(2)).toEqual(about(1));
    await on(2, 30);
    expect(lead(2)).toEqual(about(1));
    expect(moves(PUMP)).toEqual(['on by write']);
  });

  test('is given no more than the part of a long run that the board holds for its zone', async () => {
    const { open, rig, clock, order } = await startGarden();
    await open(1, 4 * 3600);
    await rig.stop();
    clock.skip(4 * 3600_000);
    await expect.poll(order).toEqual(['1 on', '7 on', '7 off', '1 off']);
  });

  test('follows a zone that is opened and closed at the board', async () => {
    const { board, shows, clock } = await startGarden();
    board.setCoil(2, true);
    await shows(2, 'ON');
    clock.skip(1000);
    await shows(PUMP, 'ON');
    board.setCoil(2, false);
    await shows(PUMP, 'OFF');
  });

  test('is switched off when something else starts it against closed zones', async () => {
    const { board, moves } = await startGarden();
    board.setCoil(PUMP, true);
    await expect.poll(() => moves(PUMP).at(-1)).toBe('off by write');
  });

  test('takes no command but a plain OFF, which holds until the next zone opens, also across a restart', async () => {
    const { open, on, off, toggle, rig, clock, polled, relay, pump, failures } = await startGarden();
    expect([await on(PUMP), await on(PUMP, 5), await toggle(PUMP), await off(PUMP, 5)].map(kindOf)).toEqual(
      Array(4).fill('RelayInUse'),
    );
    await open(1);
    expect(kindOf(await off(PUMP))).toBe('ok');
    await rig.restart();
    clock.skip(10_000);
    await polled();
    expect([relay(PUMP).state, pump().keptOffBecause]).toEqual(['OFF', 'Well was switched off.']);
    await open(2);
    expect([pump().keptOffBecause, failures]).toEqual([null, []]);
  });

  test('runs through a restart without a break', async () => {
    const { open, rig, polled, moves } = await startGarden();
    await open(1, 600);
    await rig.restart();
    await polled();
    expect(moves(PUMP)).toEqual(['on by write']);
  });

  test('is left out of All on', async () => {
    const { rig } = await startGarden();
    const { leftOut } = rig.control.previewAllRelays({ state: 'ON' }, {});
    expect(leftOut).toMatchObject([{ relay: { id: 'main:7' }, reason: 'IN_USE' }]);
  });

  test('goes first and runs on, if its times are negative', async () => {
    const { on, off, shows, relay, clock, order } = await startGarden({
      startAfterSeconds: -30,
      stopBeforeSeconds: -60,
    });
    const opening = on(1);
    await expect.poll(() => relay(1).comesOnAt).not.toBeNull();
    // If the server died now, no zone would open.
    expect(relay(PUMP).timer.endsAt - clock.now()).toBeLessThan(36_000);
    clock.skip(30_000);
    expect(kindOf(await opening)).toBe('ok');
    await expect.poll(() => relay(PUMP).timer).toBeNull();
    await off(1);
    await expect.poll(() => (relay(PUMP).timer?.endsAt - clock.now()) / 10_000).toEqual(about(6));
    clock.skip(60_000);
    await shows(PUMP, 'OFF');
    expect(order()).toEqual(['7 on', '1 on', '1 off', '7 off']);
  });

  test('that goes first stops again when its zone is called off, and keeps a zone closed when it cannot start', async () => {
    const { on, off, shows, interlock, order } = await startGarden({ startAfterSeconds: -30 });
    const opening = on(1);
    await shows(PUMP, 'ON');
    await off(1);
    expect(kindOf(await opening)).toBe('Superseded');
    await shows(PUMP, 'OFF');
    await interlock([PUMP, 5]);
    await on(5);
    expect((await on(1)).failure).toEqual({
      kind: 'PumpNotStarted',
      message: expect.stringMatching(/^Well did not start\. An interlock/),
    });
    expect(order()).toEqual(['7 on', '7 off', '5 on']);
  });
});

describe('the ON of a zone that waits for its pump', () => {
  const FIRST = { startAfterSeconds: -30 };

  test.each([
    ['while the pump is being started', ({ simulator }, skip) => simulator.onTransition(skip)],
    ['as the pump is read as on', ({ rig }, skip) => rig.control.pumpStarted.listen(skip)],
    [
      'while the pump runs',
      ({ rig, relay }, skip) => rig.control.relayChanged.listen(() => relay(1).comesOnAt && skip()),
    ],
  ])('is not sent late after a freeze %s', async (_, when) => {
    const garden = await startGarden(FIRST);
    await garden.shows(PUMP, 'OFF');
    let hasFrozen = false;
    when(garden, () => {
      if (!hasFrozen) queueMicrotask(() => garden.clock.skip(600_000));
      hasFrozen = true;
    });
    expect(kindOf(await garden.on(1))).not.toBe('ok');
    await expect.poll(garden.order).toEqual(['7 on', '7 off']);
  });

  test('is overtaken by an All off, and not blamed on the pump that this stops too', async () => {
    const { rig, on, shows, order } = await startGarden(FIRST);
    const opening = on(1);
    await shows(PUMP, 'ON');
    await rig.control.setAllRelays({ state: 'OFF' }, { cause: { kind: 'USER' } });
    expect([kindOf(await opening), order()]).toEqual(['Superseded', ['7 on', '7 off']]);
  });

  test("does not wait out the pump's rest", async () => {
    const { configure, board, shows, on, moves } = await startGarden(FIRST);
    await configure(PUMP, { restSeconds: 600 });
    for (const state of ['ON', 'OFF']) {
      board.setCoil(2, state === 'ON');
      await shows(PUMP, state);
    }
    board.setCoil(2, true);
    await shows(2, 'ON');
    expect((await on(1)).failure).toMatchObject({ kind: 'PumpNotStarted', message: expect.stringMatching(/resting/) });
    expect(moves(1)).toEqual([]);
  });

  test.each([
    ['an OFF for the pump', ({ off }) => off(PUMP), 'PumpNotStarted'],
    ['a second toggle', ({ toggle }) => toggle(1), 'Superseded'],
  ])('is called off by %s', async (_, callOff, kind) => {
    const garden = await startGarden(FIRST);
    const opening = garden.toggle(1);
    await expect.poll(() => garden.relay(1).comesOnAt).not.toBeNull();
    await callOff(garden);
    expect(kindOf(await opening)).toBe(kind);
    await expect.poll(garden.order).toEqual(['7 on', '7 off']);
  });

  test('starts no pump while its own board is lost', async () => {
    const { rig, save, id, shows, on, order } = await startGarden({}, { others: { shed: {} } });
    await save({ ...FIRST, zoneIds: ['shed:1'] }, id);
    await rig.simulators.shed.goAway();
    await expect.poll(() => rig.control.board('shed').status).toBe('UNHEALTHY');
    await shows(PUMP, 'OFF');
    expect([kindOf(await on('shed:1')), order()]).toEqual(['DeviceUnreachable', []]);
  });
});

describe("a pump's own limits", () => {
  test('an interlock keeps it off, and that is told once', async () => {
    const { interlock, on, clock, failures, polled, moves } = await startGarden();
    await interlock([PUMP, 5]);
    await on(5);
    await on(1, 600);
    clock.skip(1000);
    await expect.poll(() => failures).toMatchObject([{ zones: [{ id: 'main:1', cause: USER.cause }] }]);
    clock.skip(60_000);
    await polled();
    expect([failures.length, moves(PUMP)]).toEqual([1, []]);
  });

  test('its longest on-time counts from its start, whichever zones follow', async () => {
    const { configure, open, on, clock, shows, failures, polled, moves } = await startGarden();
    await configure(PUMP, { maxOnSeconds: 100 });
    await open(1, 60);
    clock.skip(50_000);
    await on(2, 600);
    await polled();
    clock.skip(50_500);
    await shows(PUMP, 'OFF');
    await expect.poll(() => failures[0]?.message).toBe('Well has stopped after its longest on-time of 1 min 40 s.');
    await polled();
    expect(moves(PUMP)).toHaveLength(2);
  });

  test('it starts when its rest is over, and a run that the rest outlasts has failed', async () => {
    const { configure, open, on, off, clock, shows, failures } = await startGarden();
    await configure(PUMP, { restSeconds: 120 });
    await open(1);
    await off(1);
    await on(1, 30);
    clock.skip(1000);
    await expect.poll(() => failures[0]?.failure.kind).toBe('Resting');
    await on(2, 600);
    clock.skip(120_000);
    await shows(PUMP, 'ON');
    expect(failures).toHaveLength(1);
  });

  test('a guard that holds keeps it from starting at all', async () => {
    const { rig, on, clock, failures, moves } = await startGarden();
    const input = {
      name: 'Dry well',
      trigger: { becomes: { id: 'main:6', state: 'ON' } },
      action: { set: { id: 'main:7', state: 'OFF' } },
    };
    const answer = await rig.gql('mutation ($input: RuleInput!) { createRule(input: $input) { __typename } }', {
      input,
    });
    expect(answer.createRule.__typename).toBe('Rule');
    await on(6);
    await on(1);
    clock.skip(1000);
    await expect.poll(() => failures.at(-1)?.message).toMatch(/Dry well/);
    expect(moves(PUMP)).toEqual([]);
  });
});

describe('setting a pump up', () => {
  test('refuses relays that cannot be one', async () => {
    const { save, configure, interlock } = await startGarden();
    await configure(3, { inverted: true });
    await interlock([4, 5]);
    const refusals = [
      await save({}),
      await save({ relayId: 'main:1', zoneIds: ['main:6'] }),
      await save({ relayId: 'main:3' }),
      await save({ relayId: 'main:4', zoneIds: ['main:5'] }),
      await save({ relayId: 'main:6', zoneIds: ['main:7'] }),
      await save({ relayId: 'main:6', zoneIds: ['main:6'] }),
      await save({ relayId: 'main:6', zoneIds: [] }),
      await save({ relayId: 'main:6', startAfterSeconds: -61 }),
      await configure(PUMP, { inverted: true }),
      await configure(PUMP, { pulseSeconds: 1 }),
    ];
    expect(refusals.map(({ failure }) => failure?.field)).toEqual([
      ...Array(3).fill('relayId'),
      ...Array(4).fill('zoneIds'),
      'startAfterSeconds',
      'inverted',
      'pulseSeconds',
    ]);
  });

  test('says when its board could not stop it, and the server then keeps the order', async () => {
    const { pump, open, rig, clock, order } = await startGarden({}, GENERIC);
    expect(pump().problem).toBe('The board of Relay 7 has no timers, so the pump runs on if the server dies.');
    await open(1, 60);
    await rig.stop();
    expect(order()).toEqual(['1 on', '7 on', '7 off']);
    await rig.start();
    await expect.poll(order).toEqual(['1 on', '7 on', '7 off', '7 on']);
    clock.skip(120_000);
    await expect.poll(order).toEqual(['1 on', '7 on', '7 off', '7 on', '7 off', '1 off']);
  });

  test("says when its wait at the end is more than its zones' board can count ahead", async () => {
    const { save, id, open, clock, shows, relay } = await startGarden();
    const problemWith = async (stopBeforeSeconds) => (await save({ stopBeforeSeconds }, id)).value.problem;
    expect(await problemWith(1600)).toBeNull();
    expect(await problemWith(1800)).toMatch(/^The wait at the end is too long for the board of Relay 1 and Relay 2/);
    await open(1, 4 * 3600);
    await expect.poll(() => relay(PUMP).timer?.heldByBoard).toBe(true);
    clock.skip(1500_000);
    await shows(PUMP, 'OFF');
    expect(relay(1).state).toBe('ON');
  });

  test('deleting it switches its relay off, and frees it', async () => {
    const { open, rig, id, shows, on } = await startGarden();
    await open(1);
    await rig.control.deletePump(id, USER);
    await shows(PUMP, 'OFF');
    expect(kindOf(await on(PUMP))).toBe('ok');
  });
});
