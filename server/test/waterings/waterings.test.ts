import { describe, expect, test, vi } from 'vitest';
import { openGarden, PUMP, USER } from './garden.ts';

vi.mock('node:net', async (real) => ({
  ...(await real()),
  connect: (await import('../control/stories/memory-network.ts')).connect,
}));

const each = (seconds, ...relays) => relays.map((relay) => [relay, seconds]);

describe('the queue', () => {
  test('runs two waterings in full, one after the other, and the pump never blinks', async () => {
    const g = await openGarden();
    await g.pump([1, 2, 3]);
    const [lawn, beds] = [await g.watering('Lawn', each(10, 1, 2)), await g.watering('Beds', each(10, 3))];
    expect((await g.run(lawn)).run.watering.queuedAt).toBeNull();
    expect((await g.run(beds)).run.watering.queuedAt).toBe(1);
    await g.pass(30);
    expect(g.story()).toEqual(['1: 0-10', '9: 1-25', '2: 8-18', '3: 16-26']);
    expect([g.outcome(lawn), g.outcome(beds), g.scene(beds).run]).toEqual(['DONE', 'DONE', null]);
  });

  test('keeps a zone open that ends one watering and begins the next', async () => {
    const g = await openGarden();
    await g.pump([1, 2]);
    const ids = [await g.watering('Lawn', each(10, 1)), await g.watering('Beds', each(10, 1, 2))];
    for (const id of ids) await g.run(id);
    await g.pass(32);
    expect(g.story()).toEqual(['1: 0-20', '9: 1-27', '2: 18-28']);
    expect(ids.map(g.outcome)).toEqual(['DONE', 'DONE']);
  });

  test('holds ten, and says so to the next', async () => {
    const g = await openGarden();
    const ids = [];
    for (let count = 0; count < 12; count++) ids.push(await g.watering(`Zone ${count}`, each(60, 1)));
    for (const id of ids.slice(0, 11)) await g.run(id);
    expect(g.scene(ids[10]).run.watering.queuedAt).toBe(10);
    await expect(g.run(ids[11])).rejects.toThrow('10 waterings are waiting already');
    const schedule = await g.schedule(ids[11], 1);
    expect(g.automation.plannedWaterings(Infinity, {})[0].leftOutBecause).toContain('10 waterings');
    await g.pass(12);
    expect(g.automation.schedule(schedule, {}).lastOutcome.result).toBe('FAILED');
  });

  test('puts off the next zone, and those in the queue, by the time that is added', async () => {
    const g = await openGarden();
    await g.pump([1, 2, 3]);
    await g.run(await g.watering('Lawn', each(10, 1, 2)));
    const beds = await g.watering('Beds', each(10, 3));
    const before = (await g.run(beds)).run.startedAt;
    await g.done(g.site.control.addTime('main:1', 5, USER));
    expect((g.scene(beds).run.startedAt - before) / 1000).toBeCloseTo(5, 0);
    await g.pass(35);
    expect(g.story()).toEqual(['1: 0-15', '9: 1-30', '2: 13-23', '3: 21-31']);
  });

  test('drops a waiting watering that is deleted, or whose schedule a rain delay pauses', async () => {
    const g = await openGarden();
    const ids = [];
    for (const zone of [1, 2, 3, 4]) ids.push(await g.watering(`Zone ${zone}`, each(15, zone)));
    const schedule = await g.schedule(ids[2], 0);
    await g.run(ids[0]);
    await g.run(ids[1]);
    await g.pass(10);
    await g.run(ids[3]);
    await g.done(g.automation.deleteScene(ids[1], USER));
    await g.done(g.automation.setRainDelay(g.clock.now() + 86_400_000, USER));
    expect(g.scene(ids[3]).run.watering.queuedAt).toBe(1);
    await g.pass(25);
    expect(g.story()).toEqual(['1: 0-15', '4: 15-30']);
    expect(g.automation.schedule(schedule, {})).toMatchObject({
      lastRunAt: null,
      lastOutcome: { result: 'SKIPPED', message: 'It was called off. The schedule was paused.' },
    });
  });

  test('leaves out a watering whose condition no longer holds when its turn comes', async () => {
    const g = await openGarden();
    const ids = [];
    for (const zone of [1, 2, 3]) ids.push(await g.watering(`Zone ${zone}`, each(15, zone)));
    const schedule = await g.schedule(ids[1], 0, undefined, [{ id: 'main:in1', state: 'OFF', heldForSeconds: 0 }]);
    await g.run(ids[0]);
    await g.pass(10);
    expect((await g.run(ids[2])).run.watering.queuedAt).toBe(2);
    g.site.board('main').setInput(1, true);
    await g.pass(25);
    expect(g.story()).toEqual(['1: 0-15', '3: 15-30']);
    expect(g.automation.schedule(schedule, {})).toMatchObject({
      lastRunAt: null,
      lastOutcome: { result: 'SKIPPED', message: expect.stringMatching(/When its turn came, Input 1.* was on/) },
    });
    expect(g.events.filter(({ kind }) => kind === 'RUN_SKIPPED')).toHaveLength(1);
  });

  test.each(['schedule', 'rule'])("does not let a %s's short run cut an open zone short", async (noun) => {
    const g = await openGarden();
    const common = {
      name: 'Short',
      enabled: true,
      conditions: [],
      action: { set: { id: 'main:1', state: 'ON', forSeconds: 2 } },
    };
    await g.done(
      noun === 'rule'
        ? g.automation.saveRule(null, { ...common, trigger: { changes: 'main:in1' } }, USER)
        : g.automation.saveSchedule(null, { ...common, when: { once: g.clock.now() + 3000 } }, USER),
    );
    await g.run(await g.watering('Lawn', each(10, 1, 2)));
    await g.pass(3);
    g.site.board('main').setInput(1, true);
    await g.pass(20);
    expect(g.story()).toEqual(['1: 0-10', '2: 10-20']);
    expect(g.automation[`${noun}s`]({})[0].lastOutcome.result).toBe('DONE');
  });

  test('keeps the steps and the budget that a waiting watering joined it with', async () => {
    const g = await openGarden();
    const [lawn, beds] = [await g.watering('Lawn', each(5, 1)), await g.watering('Beds', each(5, 2))];
    await g.run(lawn);
    await g.run(beds);
    await g.watering('Beds', each(5, 3), {}, beds);
    await g.budget(200);
    expect(g.scene(beds).run).toMatchObject({ edited: true, watering: { budgetPercent: 100 } });
    await g.pass(12);
    expect(g.story()).toEqual(['1: 0-5', '2: 5-10']);
  });
});

describe('cycles', () => {
  test('are equal, and other zones run while one soaks', async () => {
    const g = await openGarden();
    const slope = await g.watering(
      'Slope',
      [
        [1, 18],
        [2, 4],
      ],
      { maxCycleSeconds: 8, soakSeconds: 10 },
    );
    expect(g.scene(slope).durationSeconds).toBe(38);
    const { zones } = (await g.run(slope)).run.watering;
    expect(zones).toMatchObject([
      { opened: true, cyclesLeft: 3 },
      { opened: false, cyclesLeft: 1 },
    ]);
    await g.pass(40);
    expect(g.story()).toEqual(['1: 0-6', '2: 6-10', '1: 16-22', '1: 32-38']);
  });

  test('keep the pump running when a soak is as long as the other zone', async () => {
    const g = await openGarden();
    await g.pump([1, 2]);
    await g.run(await g.watering('Slope', each(100, 1, 2), { maxCycleSeconds: 50, soakSeconds: 50 }));
    await g.pass(200);
    expect(g.story()).toEqual(['1: 0-50', '9: 1-191', '2: 48-98', '1: 95-145', '2: 143-193']);
  });

  test("wait for a zone's rest, and may add up to more than its longest on-time", async () => {
    const g = await openGarden();
    await g.configure(1, { maxOnSeconds: 5, restSeconds: 4 });
    const id = await g.watering('Slope', each(10, 1), { maxCycleSeconds: 5 });
    await g.run(id);
    await g.pass(16);
    expect([g.story(), g.outcome(id)]).toEqual([['1: 0-5', '1: 9-14'], 'DONE']);
  });
});

describe('the budget', () => {
  test('scales the times before they are cut, and no further than a longest on-time', async () => {
    const g = await openGarden();
    await g.configure(2, { maxOnSeconds: 5 });
    const id = await g.watering(
      'Lawn',
      [
        [1, 8],
        [2, 4],
      ],
      { maxCycleSeconds: 8 },
    );
    await g.budget(150);
    expect(g.scene(id).problem).toMatch(/should open for 6 s at this month's water budget of 150%, but closes after/);
    await g.run(id);
    await g.pass(20);
    expect(g.story()).toEqual(['1: 0-6', '2: 6-11', '1: 11-17']);
  });

  test('a zone that its longest on-time cuts short is a warning, for the scene and its schedule, and runs', async () => {
    const g = await openGarden();
    await g.configure(1, { maxOnSeconds: 5 });
    const id = await g.watering('Lawn', each(10, 1, 2));
    const scheduleId = await g.schedule(id, 10);
    const text = expect.stringMatching(/should open for 10 s, but closes after its longest on-time of 5 s/);
    for (const each of [g.scene(id), g.automation.schedule(scheduleId, {})]) {
      expect([each.problem, each.warning]).toEqual([text, text]);
    }
    await g.pass(40);
    expect(g.story()).toEqual(['1: 0-5', '2: 5-15']);
    await g.configure(2, { pulseSeconds: 1 });
    expect([g.scene(id).problem, g.scene(id).warning]).toEqual([expect.stringMatching(/push button/), null]);
  });

  test('of 0 switches nothing, and the next run is in the next month that has one', async () => {
    // The garden's clock runs on while a schedule is saved, and would pass the run during a first load of this.
    await import('croner');
    const g = await openGarden();
    const id = await g.watering('Lawn', each(600, 1));
    await g.done(g.automation.setWaterBudget([0, 0, 0, 0, 0, 0, 0, 0, 50, 0, 0, 0], USER));
    const schedule = await g.schedule(id, 0, { cron: '10 0 10 * * *' });
    await expect(g.run(id)).rejects.toThrow('The water budget for June is 0%.');
    const next = g.automation.nextRun('main:1', {});
    expect(next).toMatchObject({ at: Date.parse('2027-09-01T10:00:10Z'), forSeconds: 300 });
    await g.pass(10);
    expect(g.story()).toEqual([]);
    expect(g.automation.schedule(schedule, {}).lastOutcome).toMatchObject({
      result: 'SKIPPED',
      message: 'The water budget for June is 0%.',
    });
  });
});

describe('with a pump', () => {
  test('interlocked zones follow with their dead time, and the pump rests between', async () => {
    const g = await openGarden();
    await g.pump([1, 2]);
    await g.interlock([1, 2], 2);
    const id = await g.watering('Lawn', each(10, 1, 2));
    await g.run(id);
    await g.pass(25);
    expect([g.story(), g.outcome(id)]).toEqual([['1: 0-10', '9: 1-9', '2: 12-22', '9: 13-21'], 'DONE']);
  });

  test('that would reach its longest on-time, it takes its rest between two zones', async () => {
    const g = await openGarden();
    await g.configure(PUMP, { maxOnSeconds: 20, restSeconds: 6 });
    await g.pump([1, 2, 3]);
    const id = await g.watering('Lawn', each(10, 1, 2, 3));
    await g.run(id);
    await g.pass(36);
    expect([g.story(), g.outcome(id)]).toEqual([['1: 0-10', '9: 1-17', '2: 8-18', '3: 23-33', '9: 24-32'], 'DONE']);
  });

  test('a zone that is too short is warned of', async () => {
    const g = await openGarden();
    const id = await g.watering('Lawn', each(20, 1, 2));
    await g.pump([1, 2], { stopBeforeSeconds: 5 });
    expect(g.scene(id)).toMatchObject({ problem: null, durationSeconds: 33.8 });
    await g.budget(50);
    expect(g.scene(id).problem).toMatch(/opens for 10 s .* too short for its pump. Give it at least 12 s/);
  });

  test.each([
    ['a watering', { soakSeconds: 0 }, 10],
    ['a plain scene', null, 10],
    ['a plain scene that is over', null, null],
  ])('that does not start, %s has failed', async (_, watering, forSeconds) => {
    const g = await openGarden();
    await g.pump([1]);
    await g.interlock([PUMP, 5]);
    await g.done(g.site.control.setRelay({ id: 'main:5', state: 'ON' }, USER));
    const steps = [{ relayId: 'main:1', state: 'ON', forSeconds, waitSeconds: 0 }];
    const { id } = await g.done(g.automation.saveScene(null, { name: 'Lawn', steps, watering }, USER));
    await g.run(id);
    await g.pass(12);
    expect([g.outcome(id), g.scene(id).run]).toEqual([expect.stringMatching(/^FAILED .*Well did not start/), null]);
  });
});

describe('stepping in', () => {
  test('a skipped zone loses its later cycles too, and the pump runs on', async () => {
    const g = await openGarden();
    await g.pump([1, 2, 3]);
    const id = await g.watering(
      'Lawn',
      [
        [1, 20],
        [2, 10],
        [3, 10],
      ],
      { maxCycleSeconds: 10 },
    );
    await g.run(id);
    await g.pass(4);
    await g.skip(id, 1);
    await g.skip(id, 1);
    await g.skip(id, 3);
    await g.pass(20);
    expect(g.story()).toEqual(['1: 0-4', '9: 1-13', '2: 4-14']);
    expect(g.outcome(id)).toMatch(/^SKIPPED Step 1: .* was skipped/);
  });

  test('a skip closes an interlocked zone before the next opens', async () => {
    const g = await openGarden();
    await g.pump([1, 2]);
    await g.interlock([1, 2]);
    const id = await g.watering('Lawn', each(10, 1, 2));
    await g.run(id);
    await g.pass(4);
    await g.skip(id, 1);
    await g.pass(12);
    expect(g.story()).toEqual(['1: 0-4', '9: 1-4', '2: 4-14', '9: 5-13']);
  });

  test('a zone that is switched off leaves the next at its time', async () => {
    const g = await openGarden();
    const id = await g.watering('Lawn', each(10, 1, 2));
    await g.run(id);
    await g.pass(3);
    await g.done(g.site.control.setRelay({ id: 'main:1', state: 'OFF' }, USER));
    await g.pass(20);
    expect(g.story()).toEqual(['1: 0-3', '2: 10-20']);
    expect(g.outcome(id)).toMatch(/^SKIPPED .* was switched off before its time/);
  });

  test('stopping one lets the next begin', async () => {
    const g = await openGarden();
    const [lawn, beds] = [await g.watering('Lawn', each(10, 1, 2)), await g.watering('Beds', each(5, 3))];
    await g.run(lawn);
    await g.run(beds);
    await g.pass(3);
    expect((await g.done(g.automation.stopScene(lawn, USER))).run).toBeNull();
    await g.pass(20);
    expect(g.story()).toEqual(['1: 0-3', '3: 3-8']);
  });

  const everything = {
    'Stop all': (g) => g.automation.stopWaterings(USER),
    'All off': (g) => g.site.control.setAllRelays({ state: 'OFF' }, USER),
    'a scene of OFFs': async (g) => {
      const steps = [1, 2, 3].map((zone) => ({ relayId: `main:${zone}`, state: 'OFF', waitSeconds: 0 }));
      const saved = await g.automation.saveScene(null, { name: 'Off', steps }, USER);
      return g.automation.runScene(saved.value.id, USER);
    },
  };
  test.each(Object.keys(everything).flatMap((how) => [3, 7.99, 8.02, 9].map((at) => [how, at])))(
    '%s after %d s empties the queue, and stops the pump first',
    async (how, at) => {
      const g = await openGarden();
      await g.pump([1, 2, 3]);
      const ids = [await g.watering('Lawn', each(10, 1, 2)), await g.watering('Beds', each(10, 3))];
      for (const id of ids) await g.run(id);
      await g.clock.advance(g.stretches[0].from + at * 1000 - g.clock.now());
      await g.done(everything[how](g));
      const stoppedAt = g.clock.now();
      await g.pass(20);
      const [pump, ...others] = g.stretches.filter(({ relay }) => relay === PUMP);
      expect(others).toEqual([]);
      expect(g.stretches.filter(({ relay, to }) => relay === 3 || !(to <= stoppedAt))).toEqual([]);
      expect(pump.to).toBeLessThanOrEqual(Math.max(...g.stretches.map(({ relay, to }) => (relay === PUMP ? 0 : to))));
      expect(g.outcome(ids[1])).toMatch(/^SKIPPED .* while it waited in the queue/);
      expect(ids.map((id) => g.scene(id).run)).toEqual([null, null]);
    },
  );

  test("a guest's All off and Stop all leave the owner's other zones to run", async () => {
    const g = await openGarden();
    const guest = { ...USER, relayIds: new Set(['main:2']) };
    const id = await g.watering('Lawn', each(5, 1, 2, 3));
    await g.run(id);
    expect(await g.done(g.automation.stopWaterings(guest))).toEqual([]);
    await expect(g.done(g.automation.skipZone(id, 'main:2', guest))).rejects.toThrow('There is no scene');
    await g.done(g.site.control.setAllRelays({ state: 'OFF' }, guest));
    await g.pass(15);
    expect(g.story()).toEqual(['1: 0-5', '3: 5-10']);
  });

  test('a zone that a guard holds off is not opened, even for a moment', async () => {
    const g = await openGarden();
    const trigger = { becomes: { id: 'main:in1', state: 'OFF', heldForSeconds: 0 } };
    const rule = {
      name: 'Wet',
      enabled: true,
      conditions: [],
      trigger,
      action: { set: { id: 'main:1', state: 'OFF' } },
    };
    await g.done(g.automation.saveRule(null, rule, USER));
    const id = await g.watering('Lawn', each(5, 1, 2));
    await g.run(id);
    await g.pass(7);
    expect([g.story(), g.outcome(id)]).toEqual([['2: 0-5'], expect.stringMatching(/^SKIPPED .*"Wet" holds/)]);
  });
});

describe('trouble', () => {
  test.each(['kill', 'stop'])(
    'after a %s nothing goes on, each has failed, and the open zone is waited for',
    async (how) => {
      const g = await openGarden();
      const [lawn, beds] = [await g.watering('Lawn', each(20, 1, 2)), await g.watering('Beds', each(5, 3))];
      const schedule = await g.schedule(beds, 0);
      await g.run(lawn);
      await g.pass(10);
      if (how === 'stop') await g.site.finish(g.automation.stop());
      await g.site.end(how);
      await g.start();
      expect([lawn, beds].map(g.outcome)).toEqual(Array(2).fill(expect.stringMatching(/^FAILED A restart/)));
      expect(g.automation.schedule(schedule, {}).lastOutcome.result).toBe('FAILED');
      expect((await g.run(beds)).run.watering.queuedAt).toBe(1);
      await g.pass(25);
      expect(g.story()).toEqual(['1: 0-20', '3: 20-25']);
    },
  );

  test('a zone waits for a board that is away, and still gets all of its time', async () => {
    const g = await openGarden();
    const id = await g.watering('Lawn', each(10, 1, 'shed:1', 2));
    await g.run(id);
    g.site.lines.yard.pullCable();
    await g.pass(25);
    g.site.lines.yard.plugCable();
    await g.pass(40);
    expect(g.stretches.map(({ relay, from, to }) => [relay, Math.round((to - from) / 1000)])).toEqual(
      each(10, 1, 'shed:1', 2),
    );
    expect(g.outcome(id)).toBe('DONE');
  });

  test('a board that stays away fails its zone after a minute, and the rest go on', async () => {
    const g = await openGarden();
    const id = await g.watering('Lawn', each(10, 1, 'shed:1', 2));
    await g.run(id);
    g.site.lines.yard.pullCable();
    await g.pass(85);
    expect([g.story(), g.outcome(id)]).toEqual([['1: 0-10', '2: 70-80'], expect.stringMatching(/^FAILED Step 2/)]);
  });

  test('a board that is lost with its zone open holds up nothing', async () => {
    const g = await openGarden();
    const id = await g.watering('Lawn', [
      [1, 20],
      ['shed:1', 10],
    ]);
    await g.run(id);
    g.site.lines.house.pullCable();
    await g.pass(35);
    expect(g.story()).toEqual(['1: 0-20', 'shed:1: 20-30']);
    expect([g.outcome(id), g.scene(id).run]).toEqual([
      expect.stringMatching(/^FAILED Step 1: .* did not answer/),
      null,
    ]);
  });

  test('a zone waits for an interlock partner that somebody has opened for a time', async () => {
    const g = await openGarden();
    await g.interlock([1, 2, 5], 1);
    await g.done(g.site.control.setRelay({ id: 'main:5', state: 'ON', forSeconds: 12 }, USER));
    const id = await g.watering('Lawn', each(5, 1, 2));
    await g.schedule(id, 0);
    await g.pass(26);
    expect([g.story(), g.outcome(id)]).toEqual([['5: 0-12', '1: 13-18', '2: 19-24'], 'DONE']);
  });

  test('a board whose clock is fast ends its zone early, which is no fault', async () => {
    const g = await openGarden();
    const id = await g.watering('Lawn', [
      [1, 300],
      [2, 5],
    ]);
    await g.run(id);
    await g.pass(297.2);
    g.site.board('main').setCoil(1, false);
    await g.pass(8);
    expect(g.stretches[1].from - g.stretches[0].to).toBeLessThan(1000);
    expect(g.outcome(id)).toBe('DONE');
  });

  test('a board whose clock is fast neither stops the pump between zones nor starts it again at the end', async () => {
    const g = await openGarden({ boardSpeed: 1.009 });
    await g.pump([1, 2]);
    const id = await g.watering('Lawn', each(200, 1, 2));
    await g.run(id);
    await g.pass(400);
    expect([g.story(), g.outcome(id)]).toEqual([['1: 0-198', '9: 1-393', '2: 196-394'], 'DONE']);
  });

  test('a board whose clock is fast stops a pump first that started late, with the server dead', async () => {
    const g = await openGarden({ boardSpeed: 1.009 });
    await g.run(await g.watering('Lawn', each(300, 1)));
    await g.pass(200);
    await g.pump([1]);
    await g.pass(2);
    await g.site.end('kill');
    await g.pass(100);
    const [zone, pump] = g.stretches;
    expect(zone.to - pump.to).toBeGreaterThan(900);
    expect(zone.to - pump.to).toBeLessThan(1500);
  });

  test('a power cut that closes a zone fails the run', async () => {
    const g = await openGarden();
    const id = await g.watering('Lawn', each(10, 1, 2));
    await g.run(id);
    await g.pass(2);
    g.site.lines.house.powerCut();
    await g.pass(20);
    expect([g.story(), g.outcome(id)]).toEqual([['1: 0-2', '2: 10-20'], expect.stringMatching(/^FAILED Step 1/)]);
  });

  test('a person who is told that the first zone failed finds nothing running', async () => {
    const g = await openGarden();
    await g.interlock([1, 5]);
    await g.done(g.site.control.setRelay({ id: 'main:5', state: 'ON' }, USER));
    const id = await g.watering('Lawn', each(5, 1, 2));
    await expect(g.run(id)).rejects.toThrow('An interlock');
    await g.pass(10);
    expect([g.story(), g.scene(id).run]).toEqual([['5: 0-'], null]);
  });

  test('no zone opens long after its time, and a clock that is set moves none', async () => {
    const g = await openGarden();
    const id = await g.watering('Lawn', each(5, 1, 2, 3));
    await g.run(id);
    g.clock.jump(-3_600_000);
    await g.pass(7);
    await g.site.freeze(120_000, () => {});
    await g.pass(10);
    expect(g.stretches.map(({ relay }) => relay)).toEqual([1, 2]);
    expect(g.stretches[1].from - g.stretches[0].from + 3_600_000).toBeCloseTo(5000, -3);
    expect(g.outcome(id)).toMatch(/^FAILED Step 3: The server was held up/);
  });
});

describe('the look ahead', () => {
  test.each([
    ['no pump', () => {}],
    ['a pump', (g) => g.pump([1, 2, 3], { stopBeforeSeconds: 2 })],
    ['a pump that goes first and runs on', (g) => g.pump([1, 3], { startAfterSeconds: -3, stopBeforeSeconds: -2 })],
    ['interlocks', (g) => g.pump([1, 2, 3]).then(() => g.interlock([1, 2, 3], 1))],
    ['a pump that rests', (g) => g.configure(PUMP, { maxOnSeconds: 20, restSeconds: 5 }).then(() => g.pump([1, 2, 3]))],
  ])('tells what the coils then do, with %s', async (_, setUp) => {
    const g = await openGarden();
    await setUp(g);
    await g.budget(150);
    const slope = await g.watering('Slope', each(12, 1, 2), { maxCycleSeconds: 10, soakSeconds: 15 });
    const beds = await g.watering('Beds', each(6, 3, 4));
    const schedules = [await g.schedule(slope, 1), await g.schedule(beds, 1), await g.schedule(slope, 5)];
    const planned = g.automation.plannedWaterings(Infinity, {});
    const cards = [1, 2, 3, 4].map((zone) => g.automation.nextRun(`main:${zone}`, {}));
    await g.pass(100);

    const zones = g.stretches.filter(({ relay }) => relay !== PUMP);
    const near = (at) => expect.toSatisfy((foreseen) => Math.abs(foreseen - at) <= 1500, `near ${at}`);
    expect(zones.map(({ relay }) => relay)).toEqual([1, 2, 1, 2, 3, 4]);
    expect(planned).toMatchObject([
      { startsAt: near(zones[0].from), endsAt: near(zones[3].to), budgetPercent: 150 },
      { startsAt: near(zones[4].from), endsAt: near(zones[5].to) },
      { startsAt: null, leftOutBecause: expect.stringContaining('still running') },
    ]);
    expect(cards).toMatchObject([0, 1, 4, 5].map((index) => ({ at: near(zones[index].from), forSeconds: 9 })));
    expect(zones.map(({ from, to }) => Math.round((to - from) / 1000))).toEqual(Array(6).fill(9));
    expect(schedules.map((id) => g.automation.schedule(id, {}).lastOutcome.result)).toEqual([
      'DONE',
      'DONE',
      'SKIPPED',
    ]);
  });

  test.each([
    ['a watering', (sceneId) => ({ runScene: sceneId }), 2],
    ['a watering', (sceneId) => ({ runScene: sceneId }), -3],
    ['one zone', () => ({ set: { id: 'main:2', state: 'ON', forSeconds: 10 } }), 2],
  ])('tells when the pump starts for %s (%#)', async (_, actionOf, startAfterSeconds) => {
    const g = await openGarden();
    await g.pump([2, 3], { startAfterSeconds });
    const action = actionOf(await g.watering('Lawn', each(10, 1, 2, 3)));
    const when = { once: g.clock.now() + 5000 };
    await g.done(g.automation.saveSchedule(null, { name: 'Once', enabled: true, conditions: [], when, action }, USER));
    const { at, state } = g.automation.nextRun(`main:${PUMP}`, {});
    await g.pass(25);
    expect(state).toBe('ON');
    expect(Math.abs(g.stretches.find(({ relay }) => relay === PUMP).from - at)).toBeLessThan(1000);
    expect(g.automation.nextRun(`main:${PUMP}`, {})).toBeNull();
  });

  test('counts a watering that a person has started', async () => {
    const g = await openGarden();
    await g.schedule(await g.watering('Beds', each(10, 3)), 20);
    const { run } = await g.run(await g.watering('Lawn', each(600, 1)));
    expect(Math.abs(g.automation.nextRun('main:3', {}).at - run.endsAt)).toBeLessThanOrEqual(500);
    await g.pass(30);
    expect(Math.abs(g.automation.nextRun('main:3', {}).at - run.endsAt)).toBeLessThanOrEqual(500);
  });
});
