import { type JSX, Show } from 'solid-js';
import { PreviewSceneDocument, type PreviewSceneQuery } from '../../api/generated/graphql.ts';
import { useLiveStore } from '../../api/live-store.ts';
import { createQuery } from '../../api/operations.ts';
import { afterTyping } from '../../ui/after-typing.ts';
import { formatDuration } from '../../ui/format.ts';
import { Notice } from '../../ui/notice.tsx';
import type { Watering } from '../watering/watering-draft.ts';
import type { Step } from './scene-draft.ts';

type Preview = Extract<PreviewSceneQuery['previewScene'], { durationSeconds: number }>;

/** How long the steps in the form would take, as the server works it out. */
export function SceneDuration(props: { steps: Step[]; watering: Watering }): JSX.Element {
  const store = useLiveStore();
  const remote = createQuery(
    PreviewSceneDocument,
    afterTyping(() => ({ steps: props.steps, watering: props.watering })),
  );
  const preview = (): Preview | undefined => {
    const answer = remote.data()?.previewScene;
    // Without the server, the last answer may be for other steps.
    return store.live() && !remote.error() && answer && 'durationSeconds' in answer ? (answer as Preview) : undefined;
  };
  return (
    <Show when={preview()}>
      {(shown) => (
        <>
          <Show when={describeLength(shown())}>{(text) => <p class="outlook">{text()}</p>}</Show>
          <Show when={shown().problem}>
            <Notice>{shown().problem}</Notice>
          </Show>
        </>
      )}
    </Show>
  );
}

function describeLength({ durationSeconds, budgetPercent }: Preview): string | null {
  if (budgetPercent === 0) return 'This month’s water budget is 0%, so it does not run.';
  const budget =
    budgetPercent === null || budgetPercent === 100 ? '' : `, at this month’s water budget of ${budgetPercent}%`;
  return durationSeconds > 0 ? `The whole scene takes ${formatDuration(durationSeconds)}${budget}.` : null;
}
