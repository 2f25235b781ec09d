import { ChevronDown, CloudRain } from 'lucide';
import { createSignal, For, type JSX, Show } from 'solid-js';
import {
  ResumeSchedulesDocument,
  type ScheduleFragment,
  SetRainDelayCoverDocument,
  SetRainDelayDocument,
} from '../../api/generated/graphql.ts';
import { useLiveStore } from '../../api/live-store.ts';
import { createMutation, type Failure, type Verdict } from '../../api/mutations.ts';
import { untilPassed } from '../../api/passing-failure.ts';
import { useServerCalendar } from '../../api/server-calendar.ts';
import { Button } from '../../ui/button.tsx';
import { Chip } from '../../ui/choices.tsx';
import { SECONDS_IN } from '../../ui/duration.ts';
import { FieldGroup } from '../../ui/fields.tsx';
import { formatCount, formatDuration, formatList, formatNumber } from '../../ui/format.ts';
import { Icon } from '../../ui/icon.tsx';
import { Notice } from '../../ui/notice.tsx';
import { WateringUnderWay } from './watering-under-way.tsx';

const DELAYS = [1, 2, 7].map((days) => days * SECONDS_IN.day);

/** Pauses the waterings with one tap. The server says which schedules those are. */
export function RainDelay(props: { schedules: readonly ScheduleFragment[] }): JSX.Element {
  const store = useLiveStore();
  const { moment } = useServerCalendar();
  const delay = createMutation(SetRainDelayDocument);
  const resume = createMutation(ResumeSchedulesDocument);
  const cover = createMutation(SetRainDelayCoverDocument);
  const [latest, setFailure] = createSignal<Failure>();
  const failure = untilPassed(latest);
  const pausable = (): ScheduleFragment[] => props.schedules.filter(({ enabled, pausable }) => enabled && pausable);
  const covered = (): ScheduleFragment[] => pausable().filter(({ coveredByRainDelay }) => coveredByRainDelay);
  const paused = (): ScheduleFragment[] => props.schedules.filter((schedule) => schedule.paused);
  const inert = (): boolean => !store.live() || delay.pending() || resume.pending();

  async function send(answer: Promise<Verdict>): Promise<void> {
    setFailure(undefined);
    const outcome = await answer;
    if (!outcome.ok) setFailure(outcome.failure);
  }

  async function resumeAll(): Promise<void> {
    setFailure(undefined);
    const outcome = await resume.run({ ids: paused().map(({ id }) => id) });
    if (!outcome.ok) setFailure(outcome.failure);
    else if (outcome.value.schedules.some((schedule) => schedule.paused)) {
      setFailure({ message: 'This rain delay stays. Only someone with access to all relays can end it.' });
    }
  }

  function describePause(): string {
    const ends = [...new Set(paused().map(({ pausedUntil }) => pausedUntil ?? ''))].sort();
    const until = `until ${moment(ends.at(-1) ?? '')}${ends.length > 1 ? ' at the latest' : ''}`;
    return `${formatCount(paused().length, 'schedule')} paused ${until}`;
  }

  return (
    <Show when={store.may('OPERATOR') && pausable().length > 0}>
      <section class="card rain-delay" aria-label="Rain delay">
        <h2>
          <Icon of={CloudRain} />
          Rain delay
        </h2>
        <div class="button-row">
          <For each={DELAYS}>
            {(seconds) => (
              <Button
                label={`Pause for ${formatDuration(seconds)}`}
                disabled={inert() || covered().length === 0}
                onClick={() => send(delay.run({ until: new Date(store.now() + seconds * 1000).toISOString() }))}
              >
                {formatDuration(seconds)}
              </Button>
            )}
          </For>
        </div>
        <div role="status">
          <Show when={paused().length > 0}>
            <Notice
              action={
                <Button disabled={inert()} onClick={resumeAll}>
                  Resume
                </Button>
              }
            >
              {describePause()}
            </Notice>
            <WateringUnderWay paused={paused()} />
          </Show>
        </div>
        <Show when={failure()}>
          <Notice tone="danger">{failure()}</Notice>
        </Show>
        <details>
          <summary class="hint">
            {covered().length > 0
              ? `Pauses ${formatNumber(covered().length)} of ${formatCount(props.schedules.length, 'schedule')}`
              : 'No schedule is chosen for it yet'}
            <Icon of={ChevronDown} />
          </summary>
          <Show
            when={store.may('ADMIN')}
            fallback={
              <p class="hint">{formatList(covered().map(({ name }) => name)) || 'Ask an admin to choose some.'}</p>
            }
          >
            <FieldGroup
              label="Schedules that rain should pause"
              hint="Waterings are chosen by themselves. One that only switches a relay off always runs."
            >
              <div class="cluster">
                <For each={pausable()}>
                  {(schedule) => (
                    <CoverChip
                      schedule={schedule}
                      onChange={(covered) => send(cover.run({ id: schedule.id, covered }))}
                    />
                  )}
                </For>
              </div>
              <Show when={covered().length === 1 && covered()[0]?.paused}>
                <p class="hint">Unticking the last one ends the rain delay. To swap, tick the other one first.</p>
              </Show>
            </FieldGroup>
          </Show>
        </details>
      </section>
    </Show>
  );
}

/** It shows the tap while that is on its way, and then what the server has stored. */
function CoverChip(props: { schedule: ScheduleFragment; onChange: (covered: boolean) => Promise<void> }): JSX.Element {
  const [wanted, setWanted] = createSignal<boolean>();
  async function change(covered: boolean): Promise<void> {
    setWanted(covered);
    await props.onChange(covered);
    setWanted(undefined);
  }
  return (
    <Chip checked={wanted() ?? props.schedule.coveredByRainDelay} onChange={change}>
      {props.schedule.name}
    </Chip>
  );
}
