import type { Action, Rule, Scene, Schedule } from '../domain/automation.ts';
import { type EditConflict, fail, type Saved } from '../domain/failures.ts';
import type { RelayId } from '../domain/ids.ts';
import { checkUnused } from '../domain/in-use.ts';
import type { Caller } from '../domain/relay.ts';
import { TimeZone } from '../domain/time-zone.ts';
import { checkVersion, type IfVersion, versionOf } from '../domain/version.ts';
import { SerialQueue } from '../util/serial-queue.ts';
import { Actions, movesCover, runsScene } from './actions.ts';
import type { Automation } from './automation.ts';
import { ConditionTracker } from './conditions/condition-tracker.ts';
import { type ConditionUser, usersBySensor } from './conditions/sensor-users.ts';
import { ActionLinks } from './links/action-links.ts';
import { LinkRunner } from './links/link-runner.ts';
import { Outcomes } from './outcomes.ts';
import { inBackground, type Parts } from './parts.ts';
import type { AutomationAuth, AutomationSite, CheckTarget } from './ports.ts';
import { PumpOutcomes } from './pump-outcomes.ts';
import { isLimited, type Reach } from './references.ts';
import { Guards } from './rules/guards.ts';
import { Rules } from './rules/rules.ts';
import type { RunParts } from './run-parts.ts';
import { PendingOffs } from './scenes/pending-offs.ts';
import { Scenes } from './scenes/scenes.ts';
import { Agenda } from './schedules/agenda.ts';
import { Schedules } from './schedules/schedules.ts';
import type { Place } from './schedules/timetable.ts';
import { Switcher } from './switcher.ts';
import { Budget } from './waterings/water-budget.ts';

interface AutomationParts extends Parts {
  readonly site: AutomationSite;
  readonly checkTarget: CheckTarget;
  readonly auth: AutomationAuth;
}

/** Loads what is saved. No schedule or rule runs before `start`. */
export async function createAutomation(given: AutomationParts): Promise<Automation> {
  const outcomes: Outcomes = new Outcomes(({ noun, id }) => nouns[noun].has(id), given);
  const conditions = new ConditionTracker(given);
  const guards = new Guards(conditions, given);
  const parts: AutomationParts & RunParts = { ...given, outcomes, conditions, guards };
  const place = (): Place => {
    const { timeZone, location } = parts.site.current();
    return { zone: new TimeZone(timeZone), location };
  };
  const switcher = new Switcher(parts);
  const offs = new PendingOffs(switcher, parts);
  const budget: Budget = new Budget(() => schedules.zone, parts);
  const scenes = new Scenes(switcher, offs, budget, parts);
  const pumpOutcomes = new PumpOutcomes(parts);
  const actions = new Actions(scenes, switcher, pumpOutcomes, parts);
  const schedules = new Schedules(actions, place(), parts);
  const rules = new Rules(actions, parts.checkTarget, place(), parts);
  const agenda = new Agenda(schedules, scenes, actions, parts);
  const nouns = { scene: scenes, schedule: schedules, rule: rules };
  await outcomes.load();
  await offs.load();
  await budget.load();
  await scenes.load();
  await schedules.load();
  await schedules.endRevokedPauses(parts.auth.tokens);
  await rules.load();

  // One edit at a time, so that no limit is passed and no scene is deleted under a schedule that is being saved.
  const edits = new SerialQueue();
  const editInBackground = (edit: () => Promise<void>): void => inBackground(parts.log, edits.take(edit));
  const links = new ActionLinks(actions, scenes, new LinkRunner(scenes, pumpOutcomes, parts), edits, parts);
  await links.load();

  // What is shown of a schedule or a rule depends on its scene, and their problems on settings and interlocks.
  const announceAll = (): void => {
    for (const { changed } of [scenes, schedules, rules, links]) changed.emit();
  };
  for (const signal of [scenes.changed, scenes.progressed, schedules.changed]) signal.listen(() => agenda.invalidate());
  const conditionUsers = (): ConditionUser[] => [...rules.conditions(), ...schedules.conditions()];
  const followThresholds = (): void =>
    conditions.thresholds.followOnly(conditionUsers().flatMap((each) => each.conditions));
  for (const { edited } of [schedules, rules]) edited.listen(followThresholds);

  outcomes.reported.listen(({ owner, outcome, previous }) => {
    // Whoever follows scenes without their progress is still told of a failure, and of its end.
    const isRoutine = owner.noun === 'scene' && outcome.result !== 'FAILED' && previous?.result !== 'FAILED';
    (isRoutine ? scenes.progressed : nouns[owner.noun].changed).emit();
  });

  const saveIfUnchanged =
    <Input, Item extends Scene | Schedule | Rule>(
      noun: string,
      all: { list(reach: Reach): Item[] },
      save: (id: string | null, input: Input, caller: Caller) => Saved<Item, EditConflict>,
    ) =>
    (id: string | null, input: Input, caller: Caller, ifVersion?: IfVersion): Saved<Item, EditConflict> =>
      edits.take<Awaited<Saved<Item, EditConflict>>>(() => {
        const conflict = checkVersion(noun, all.list({}).find((each) => each.id === id)?.version, ifVersion);
        return conflict ? fail(conflict) : save(id, input, caller);
      });

  const cancels = [
    parts.control.events.listen(({ kind }) => {
      if (kind !== 'SETTINGS_CHANGED') return;
      queueMicrotask(announceAll);
      editInBackground(() => schedules.followWaterings());
    }),
    parts.covers.edited.listen(announceAll),
    parts.thermostats.edited.listen(announceAll),
    parts.control.boardsChanged.listen(announceAll),
    parts.control.switchingAllOff.listen((allOff) => {
      scenes.stopForAllOff(allOff);
      schedules.scheduler.stopForAllOff(allOff);
    }),
    parts.site.onMoved(() =>
      edits.take(async () => {
        await schedules.move(place());
        await rules.move(place());
      }),
    ),
    parts.auth.tokensChanged.listen(() => editInBackground(() => schedules.endRevokedPauses(parts.auth.tokens))),
  ];

  const pausing = async (pause: Saved<Schedule[]>): Saved<Schedule[]> => {
    const paused = await pause;
    // The token may have been revoked while its request waited.
    await schedules.endRevokedPauses(parts.auth.tokens);
    return paused;
  };

  const saveScene: Automation['saveScene'] = async (id, input, caller) => {
    const saved = await scenes.save(id, input, caller);
    if (!saved.ok) return saved;
    await schedules.followWaterings();
    announceAll();
    return saved;
  };

  const setWaterBudget: Automation['setWaterBudget'] = async (percentByMonth, caller, ifVersion) => {
    const conflict = checkVersion('water budget', versionOf(budget.current), ifVersion);
    if (conflict) return fail(conflict);
    const saved = await budget.set(percentByMonth, caller);
    if (saved.ok) announceAll();
    return saved;
  };

  const usersOf = (isUse: (action: Action) => boolean): string[] => {
    const named = (noun: string, all: Pick<Rule, 'name' | 'action'>[]): string[] =>
      all.filter(({ action }) => isUse(action)).map(({ name }) => `the ${noun} "${name}"`);
    return [
      ...named('schedule', schedules.list({})),
      ...named('rule', rules.list({})),
      ...named('action link', links.list()),
    ];
  };

  parts.covers.keepWhileUsedBy((id) => [
    ...scenes
      .list({})
      .flatMap(({ name, covers }) => (covers?.some((each) => each.id === id) ? `the scene "${name}"` : [])),
    ...usersOf((action) => movesCover(action, id)),
  ]);

  parts.thermostats.keepWhileUsedBy((id) => usersOf((action) => 'thermostat' in action && action.thermostat.id === id));

  const deleteScene: Automation['deleteScene'] = async (id, caller) => {
    const inUse = checkUnused(
      'scene',
      usersOf((action) => runsScene(action, id)),
    );
    return inUse ? fail(inUse) : scenes.delete(id, caller);
  };

  return {
    scenes: (reach) => scenes.list(reach),
    scene: (id, reach) => scenes.get(id, reach),
    sceneNames: () => scenes.allNames(),
    saveScene: saveIfUnchanged('scene', scenes, saveScene),
    deleteScene: (id, caller) => edits.take(() => deleteScene(id, caller)),
    runScene: (id, caller) => scenes.run(id, caller),
    stopScene: (id, caller) => scenes.stop(id, caller),
    previewScene: (steps, watering, reach) => scenes.preview(steps, watering, reach),
    skipZone: (id, relayId, caller) => scenes.skipZone(id, relayId, caller),
    stopWaterings: (caller) => scenes.stopWaterings(caller),
    waterBudget: () => budget.current,
    setWaterBudget: (percents, caller, ifVersion) => edits.take(() => setWaterBudget(percents, caller, ifVersion)),
    plannedWaterings: (before, reach) =>
      agenda.wateringsUntil(before).filter(({ scheduleId }) => schedules.get(scheduleId, reach)),
    nextWatering: (id) => agenda.nextWatering(id),
    pendingOff: (relayId, reach) => {
      const sceneName = offs.overdueFor(relayId);
      return sceneName === null ? null : { sceneName: isLimited(reach) ? null : sceneName };
    },

    schedules: (reach) => schedules.list(reach),
    schedule: (id, reach) => schedules.get(id, reach),
    saveSchedule: saveIfUnchanged('schedule', schedules, schedules.save.bind(schedules)),
    pauseSchedules: (ids, until, caller) => edits.take(() => pausing(schedules.pause(ids, until, caller))),
    setRainDelay: (until, caller) => edits.take(() => pausing(schedules.setRainDelay(until, caller))),
    setRainDelayCover: (id, covered, caller) => edits.take(() => schedules.setRainDelayCover(id, covered, caller)),
    deleteSchedule: (id, caller) => edits.take(() => schedules.delete(id, caller)),
    nextRuns: (id, count, after, before) => schedules.nextRuns(id, count, after, before),
    nextOpenings: (id, count, before) => schedules.nextOpenings(id, count, before),
    previewRuns: (when, until, count) => schedules.preview(when, until, count),
    nextRun: (relayId, reach) => agenda.of(relayId, reach),

    rules: (reach) => rules.list(reach),
    rule: (id, reach) => rules.get(id, reach),
    saveRule: saveIfUnchanged('rule', rules, rules.save.bind(rules)),
    deleteRule: (id, caller) => edits.take(() => rules.delete(id, caller)),
    heldOffBy: (relayId, reach) => rules.guardOf(relayId, reach),

    links,

    sensorUsers: () => usersBySensor(conditionUsers()),
    owner: (id) => {
      for (const noun of ['scene', 'schedule', 'rule'] as const) {
        const found = nouns[noun].describe(id);
        if (found) return { noun, id, name: found.name, concerns: found.references.map((each) => each.id) };
      }
      return null;
    },
    outcomes: outcomes.reported,
    scenesChanged: scenes.changed,
    scenesProgressed: scenes.progressed,
    schedulesChanged: schedules.changed,
    rulesChanged: rules.changed,
    pressed: rules.engine.presses.pressed,

    start: () => {
      followThresholds();
      conditions.start();
      offs.start();
      scenes.start();
      guards.start(
        () => rules.list({}),
        rules.changed,
        (id) => rules.engine.isInWindow(id),
      );
      const holding = (id: RelayId): string | null => guards.holding(id)?.name ?? null;
      given.control.startPumps(holding);
      given.thermostats.begin({ holding, isGuard: (id, name) => guards.isGuard(id, name) });
      rules.engine.start();
      schedules.scheduler.start();
    },
    stop: async () => {
      for (const cancel of cancels) cancel();
      given.thermostats.halt();
      guards.stop();
      conditions.stop();
      pumpOutcomes.stop();
      await Promise.all([schedules.scheduler.stop(), rules.engine.stop()]);
      switcher.stop();
      await scenes.abandonRuns();
      await Promise.all([offs.stop(), outcomes.stop(), links.stop()]);
    },
  };
}
