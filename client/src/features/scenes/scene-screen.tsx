import { useNavigate, useParams, useSearchParams } from '@solidjs/router';
import { createSignal, type JSX, Show } from 'solid-js';
import { createStore } from 'solid-js/store';
import { useConnection } from '../../api/connection.ts';
import {
  CreateSceneDocument,
  DeleteSceneDocument,
  SavedSceneDocument,
  type SavedSceneFragment,
  UpdateSceneDocument,
} from '../../api/generated/graphql.ts';
import { useLiveStore } from '../../api/live-store.ts';
import { type Failure, mutate } from '../../api/mutations.ts';
import { createQuery } from '../../api/operations.ts';
import { EditorForm, EditorScreen, type Ending } from '../../shell/editor.tsx';
import { copyOf, isSame } from '../../shell/plain-values.ts';
import { createSaving, readStored } from '../../shell/saving.ts';
import { ChoiceField } from '../../ui/choices.tsx';
import { TextField, ToggleField } from '../../ui/fields.tsx';
import { Notice } from '../../ui/notice.tsx';
import { createRenameFollower } from '../automation/follow-rename.ts';
import {
  type CoverCommandDraft,
  describeCoverCommand,
  toCommandDraft,
  toCommandInput,
} from '../covers/cover-command.ts';
import { SceneCoverFields } from '../covers/cover-command-fields.tsx';
import { MakeLinkButton } from '../links/make-link-button.tsx';
import { describeWatering, toCycles, toWatering, toZoneSteps, type Watering } from '../watering/watering-draft.ts';
import { CycleFields } from '../watering/watering-fields.tsx';
import { RunningNotice } from './running-notice.tsx';
import {
  describeSteps,
  exceedsTurns,
  type Step,
  type StepDraft,
  type StepsDraft,
  shownSteps,
  toStepsDraft,
  withMode,
} from './scene-draft.ts';
import { SceneDuration } from './scene-duration.tsx';
import { StepList } from './step-fields.tsx';
import { TurnsFields } from './turns-fields.tsx';

const LIST = '/scenes';
const MODES = [
  { value: 'turns', label: 'One after another', hint: 'Each relay is on for the same time, as for watering zones.' },
  { value: 'steps', label: 'Step by step', hint: 'Each step has its own action and time.' },
] as const;
const ZONE_HINTS = { turns: 'Each zone is on for the same time.', steps: 'Each zone has its own time.' };

type SceneValues = Pick<SavedSceneFragment, 'name' | 'covers' | 'steps' | 'watering'>;

export default function SceneScreen(): JSX.Element {
  const params = useParams<{ id: string }>();
  return (
    <Show when={params.id} keyed>
      {(id) => {
        const remote = id === 'new' ? undefined : createQuery(SavedSceneDocument, () => ({ id }));
        return (
          <EditorScreen noun="scene" list={LIST} from={remote} items={[remote?.data()?.scene ?? []].flat()}>
            {(saved) => <SceneForm saved={saved} />}
          </EditorScreen>
        );
      }}
    </Show>
  );
}

function SceneForm({ saved }: { saved: SavedSceneFragment | undefined }): JSX.Element {
  const connection = useConnection();
  const { labelOf, relay } = useLiveStore();
  const follow = createRenameFollower();
  const navigate = useNavigate();
  const [search] = useSearchParams();
  const [draft, setDraft] = createStore({
    name: saved?.name ?? '',
    covers: (saved?.covers.map(toCommandDraft) ?? []) as readonly CoverCommandDraft[],
    ...toStepsDraft(saved?.watering ? toZoneSteps(saved.steps) : saved?.steps),
    isWatering: saved ? saved.watering !== null : 'watering' in search,
    cycles: toCycles(saved?.watering),
    schedule: !saved && search.next === 'schedule',
  });
  const stepDrafts = (): StepDraft[] =>
    draft.isWatering ? draft.steps.map((step) => ({ ...step, kind: 'on-for', next: 'after' })) : draft.steps;
  const steps = (): Step[] => shownSteps({ ...draft, steps: stepDrafts() });
  const isBlank = (): boolean => draft.steps.every(({ relayId }) => !relayId);
  const watering = (): Watering => (draft.isWatering ? toWatering(draft.cycles) : null);
  const edited = (): SceneValues => ({
    name: draft.name.trim(),
    covers: draft.covers.map(toCommandInput),
    steps: steps(),
    watering: watering(),
  });
  /** The steps from before it was made a watering, if that changed them, and what it made of them. */
  const [converted, setConverted] = createSignal<{ from: StepsDraft; to: Step[] }>();

  function setWatering(isWatering: boolean): void {
    const { mode, turns } = draft;
    const chosen = steps().filter(({ relayId }) => relayId);
    const zones = toZoneSteps(chosen, (id) => !relay(id)?.owner);
    const before = converted();
    setConverted(undefined);
    if (!isWatering) {
      setDraft({ isWatering, steps: stepDrafts(), ...(before && isSame(before.to, steps()) && before.from) });
    } else if (isSame(zones, chosen)) setDraft({ isWatering, turns: { ...turns, pauseSeconds: null } });
    else {
      const from = copyOf({ mode, turns, steps: draft.steps });
      setDraft({ isWatering, ...toStepsDraft(zones.length > 0 ? zones : undefined) });
      setConverted({ from, to: steps() });
    }
  }

  /** Taking turns has one field for what the server knows as many. */
  function atTurnsField({ field = '', message }: Failure): Failure {
    const [, index, key = 'steps'] = /^steps\[(\d+)](?:\.(\w+))?$/.exec(field) ?? [];
    if (field === 'steps' && steps().length === 0) return { field, message: 'Choose at least one relay.' };
    return { field: index ? key : field, message };
  }

  function placed(ending: Ending): Ending {
    return ending.ok || draft.mode !== 'turns'
      ? ending
      : { ok: false, failure: { ...ending.failure, ...atTurnsField(ending.failure) } };
  }

  async function create(): Promise<Ending> {
    const outcome = await mutate(connection, CreateSceneDocument, { input: edited() });
    if (!outcome.ok || !draft.schedule) return placed(outcome);
    const next = `/schedules/new?scene=${outcome.value.id}`;
    return { ok: true, leave: () => navigate(next, { replace: true, state: history.state }) };
  }

  const save = saved
    ? createSaving<SceneValues>({
        noun: 'scene',
        parts: {
          name: { label: 'Name', describe: (name) => name },
          covers: {
            label: 'Blinds and doors',
            describe: (all) => all.map((each) => describeCoverCommand(each, labelOf)).join(', '),
          },
          steps: { label: 'Steps', describe: (all) => describeSteps(all, labelOf) },
          watering: { label: 'Watering', describe: describeWatering },
        },
        opened: saved,
        edited,
        read: () =>
          readStored(
            connection,
            SavedSceneDocument,
            { id: saved.id },
            ({ scene }) => scene && { values: scene, version: scene.version },
          ),
        write: async ({ values: { name, covers, steps, watering }, ifVersion }) => {
          const { id } = saved;
          const from = labelOf(id);
          const outcome = await mutate(connection, UpdateSceneDocument, {
            id,
            input: { name, covers, steps, watering },
            ifVersion,
          });
          if (outcome.ok) void follow({ id, from, to: name });
          return placed(outcome);
        },
      })
    : create;

  return (
    <EditorForm
      list={LIST}
      draft={draft}
      submitLabel={draft.schedule ? 'Save and choose times' : 'Save'}
      deletion={
        saved && {
          name: saved.name,
          loss: 'If it is running, it is stopped, and what it was going to switch off goes off now.',
          send: () => mutate(connection, DeleteSceneDocument, { id: saved.id }),
        }
      }
      onSave={save}
    >
      <RunningNotice sceneId={saved?.id} />
      <TextField label="Name" name="name" required value={draft.name} onChange={(name) => setDraft({ name })} />
      <ToggleField
        label="This is a watering"
        hint="Its zones take turns. It waits for other waterings, and follows the water budget."
        value={draft.isWatering}
        onChange={setWatering}
      />
      <Show when={converted()}>
        <Notice>
          A watering has only zones and their times, so pauses, steps that switch off, and pumps were taken out. Check
          what is left below.
        </Notice>
      </Show>
      <ChoiceField
        label="How it runs"
        hint={draft.isWatering ? ZONE_HINTS[draft.mode] : MODES.find(({ value }) => value === draft.mode)?.hint}
        options={MODES}
        value={draft.mode}
        onChange={(mode) => setDraft(withMode({ ...draft, steps: isBlank() ? draft.steps : stepDrafts() }, mode))}
      />
      <Show
        when={draft.mode === 'turns'}
        fallback={
          <StepList
            mayBeEmpty={draft.covers.length > 0}
            value={stepDrafts()}
            isWatering={draft.isWatering}
            onChange={(changed) => setDraft({ steps: changed })}
          />
        }
      >
        <Show when={exceedsTurns({ ...draft, steps: stepDrafts() })}>
          <Notice>
            Your steps do more than this can show. They are kept under “Step by step”, and saving here replaces them.
          </Notice>
        </Show>
        <TurnsFields
          value={draft.turns}
          isWatering={draft.isWatering}
          onChange={(changes) => setDraft('turns', changes)}
        />
      </Show>
      {/* A watering moves none, but those that it still has must be there to remove. */}
      <Show when={!draft.isWatering || draft.covers.length > 0}>
        <SceneCoverFields value={draft.covers} onChange={(covers) => setDraft({ covers })} />
      </Show>
      <Show when={draft.isWatering}>
        <CycleFields value={draft.cycles} onChange={(changes) => setDraft('cycles', changes)} />
      </Show>
      <SceneDuration steps={steps()} watering={watering()} />
      {saved && (
        <div class="button-row">
          <MakeLinkButton for={{ scene: saved.id }} />
        </div>
      )}
      <Show when={!saved}>
        <ToggleField
          label="Run it on a schedule"
          value={draft.schedule}
          onChange={(schedule) => setDraft({ schedule })}
        />
      </Show>
    </EditorForm>
  );
}
