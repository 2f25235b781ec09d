import { EyeOff } from 'lucide';
import type { JSX } from 'solid-js';
import { type Input, useLiveStore } from '../../api/live-store.ts';
import { AdminOnly } from '../../shell/admin-only.tsx';
import { Row } from '../../ui/list.tsx';
import { Screen } from '../../ui/screen.tsx';
import { BoardSections } from '../boards/board-sections.tsx';
import { describeInput, KIND_NAMES } from './describe.ts';
import { inputIcon } from './icons.ts';

/** Every input as it is wired, hidden ones too. */
export default function AllInputsScreen(): JSX.Element {
  const store = useLiveStore();
  const summarise = (input: Input): string => {
    const { kind, hidden, inverted } = input.settings;
    const state = describeInput(input, store.isFresh(input));
    return [state, KIND_NAMES[kind].toLowerCase(), hidden && 'hidden', inverted && 'inverted']
      .filter(Boolean)
      .join(' · ');
  };
  return (
    <Screen title="Input settings" back="/settings">
      <AdminOnly>
        <p class="hint">Work a switch or a contact, and watch which row changes.</p>
        <BoardSections each={store.inputs()} fallback={<p>No board has inputs.</p>}>
          {(input) => (
            <Row
              title={input.label}
              icon={
                input.settings.hidden
                  ? EyeOff
                  : inputIcon(input.settings.kind, store.isFresh(input) ? input.state : 'UNKNOWN')
              }
              detail={summarise(input)}
              problem={input.minPressSeconds ? 'Quick taps may be missed.' : null}
              href={`/settings/inputs/${input.id}`}
            />
          )}
        </BoardSections>
      </AdminOnly>
    </Screen>
  );
}
