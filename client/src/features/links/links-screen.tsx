import { Nfc } from 'lucide';
import type { JSX } from 'solid-js';
import {
  ActionLinksDocument,
  type ActionLinksSubscription,
  RevokeActionLinkDocument,
} from '../../api/generated/graphql.ts';
import { useLiveStore } from '../../api/live-store.ts';
import { Loaded } from '../../api/loaded.tsx';
import { createMutation } from '../../api/mutations.ts';
import { createLive } from '../../api/operations.ts';
import { untilPassed } from '../../api/passing-failure.ts';
import { AdminOnly } from '../../shell/admin-only.tsx';
import { ItemList } from '../../shell/item-list.tsx';
import { Button } from '../../ui/button.tsx';
import { useConfirm } from '../../ui/confirm.tsx';
import { Row } from '../../ui/list.tsx';
import { Screen } from '../../ui/screen.tsx';
import { describeAction } from '../automation/action.ts';
import { NoSignInNotice } from './no-sign-in-notice.tsx';

type Link = ActionLinksSubscription['links'][number];

const EMPTY = {
  icon: Nfc,
  title: 'No action links yet',
  text: 'A link does one thing, such as opening the gate, for a Shortcut, an NFC tag, a Stream Deck or a doorbell.',
};

export default function LinksScreen(): JSX.Element {
  return (
    <Screen title="Action links" back="/settings">
      <AdminOnly>
        <NoSignInNotice />
        <Links />
      </AdminOnly>
    </Screen>
  );
}

function Links(): JSX.Element {
  const remote = createLive(ActionLinksDocument);
  return (
    <Loaded from={remote}>
      {(data) => (
        <ItemList each={data().links} noun="action link" list="/settings/links" empty={EMPTY}>
          {(link) => <LinkRow link={link} />}
        </ItemList>
      )}
    </Loaded>
  );
}

function LinkRow(props: { link: Link }): JSX.Element {
  const store = useLiveStore();
  const confirm = useConfirm();
  const revocation = createMutation(RevokeActionLinkDocument);
  const failure = untilPassed(revocation.failure);
  const revoke = async (): Promise<void> => {
    const { id, name } = props.link;
    const sure = await confirm({
      title: `Revoke ${name}?`,
      message: 'It stops working at once, wherever it is kept. A run that it has started still goes on to its end.',
      action: 'Revoke',
      danger: true,
    });
    if (sure) await revocation.run({ id });
  };
  const expiry = (at: string): string =>
    `${Date.parse(at) > store.minute() ? 'Expires' : 'Expired'} ${store.briefMoment(at)}`;
  return (
    <Row
      title={props.link.name}
      detail={
        <>
          <p>
            {describeAction(props.link.action, store.labelOf)}
            {props.link.actsOnGet && ' · as soon as it is opened'}
          </p>
          <p>
            Made {store.briefMoment(props.link.createdAt)} ·{' '}
            {props.link.expiresAt ? expiry(props.link.expiresAt) : 'No expiry'}
          </p>
          <p>{props.link.lastUsedAt ? `Used ${store.briefMoment(props.link.lastUsedAt)}` : 'Not used yet'}</p>
        </>
      }
      problem={failure() ?? props.link.problem}
      trailing={
        <Button label={`Revoke ${props.link.name}`} busy={revocation.pending()} onClick={revoke}>
          Revoke
        </Button>
      }
    />
  );
}
