import {
  ACTION_LINK_PATH,
  type ActionLink,
  type CreatedActionLink,
  MAX_ACTION_LINKS,
} from '../../domain/action-link.ts';
import { wholeValue } from '../feeds.ts';
import { ActionInput, ActionType } from './action.ts';
import { builder } from './builder.ts';
import { READS_A_SCENE } from './cost.ts';
import { answer, DeleteResult, FOR_ADMINS, resultUnion, SAVE_FAILURES } from './results.ts';

const NAME = 'What uses it, such as `Doorbell`. The history shows this name, with `(link)` after it.';
const ACTION = 'The one thing that it does.';
const EXPIRY = 'When it stops working. Null means never.';
const ACTS_ON_GET =
  'For a doorbell that can only GET. Otherwise a GET shows a page with one button, since chat apps open every link.';

const ActionLinkType = builder.objectRef<ActionLink>('ActionLink').implement({
  description: 'An address that carries out one action for whoever has it. The address cannot be read back.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Names it for revoking. It is not the secret.' }),
    name: t.exposeString('name', { description: NAME }),
    action: t.expose('action', { type: ActionType, description: ACTION }),
    actsOnGet: t.exposeBoolean('actsOnGet', { description: ACTS_ON_GET }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was made.' }),
    expiresAt: t.expose('expiresAt', { type: 'DateTime', nullable: true, description: EXPIRY }),
    lastUsedAt: t.expose('lastUsedAt', {
      type: 'DateTime',
      nullable: true,
      description: 'When its action was last asked for, whatever came of that.',
    }),
    problem: t.string({
      nullable: true,
      cost: READS_A_SCENE,
      description: 'Why it cannot work as things are set up now, such as a relay whose board was removed.',
      resolve: (link, _, { automation }) => automation.links.problem(link),
    }),
  }),
});

const CreatedActionLinkType = builder.objectRef<CreatedActionLink>('CreatedActionLink').implement({
  description: 'A new action link with its address.',
  fields: (t) => ({
    link: t.expose('link', { type: ActionLinkType, description: 'The link.' }),
    url: t.string({
      description: 'Keep it now: only a hash of the secret in its path is stored.',
      resolve: ({ secret }, _, { publicUrl }) => publicUrl() + ACTION_LINK_PATH + secret,
    }),
  }),
});

const ActionLinkInput = builder.inputType('ActionLinkInput', {
  description: 'What a new action link does.',
  fields: (t) => ({
    name: t.string({ required: true, description: NAME }),
    action: t.field({ type: ActionInput, required: true, description: ACTION }),
    expiresAt: t.field({ type: 'DateTime', description: EXPIRY }),
    actsOnGet: t.boolean({ required: true, defaultValue: false, description: ACTS_ON_GET }),
  }),
});

const CreateActionLinkResult = resultUnion(
  'CreateActionLinkResult',
  CreatedActionLinkType,
  SAVE_FAILURES,
  'The new action link, or why there is none.',
);

builder.queryField('actionLinks', (t) =>
  t.field({
    type: [ActionLinkType],
    authScopes: { role: 'ADMIN' },
    cost: { items: MAX_ACTION_LINKS },
    description: 'Every action link, expired ones too, oldest first. For admins.',
    resolve: (_, __, { automation }) => automation.links.list(),
  }),
);

builder.subscriptionField('actionLinksChanged', (t) =>
  t.field({
    type: [ActionLinkType],
    authScopes: { role: 'ADMIN' },
    cost: { items: MAX_ACTION_LINKS },
    description: 'All of `actionLinks`, at once and again whenever one is made, used or revoked.',
    subscribe: (_, __, { automation: { links } }) => wholeValue(links.changed, () => links.list()),
    resolve: (update) => update.read(),
  }),
);

builder.mutationFields((t) => ({
  createActionLink: t.field({
    type: CreateActionLinkResult,
    ...FOR_ADMINS,
    description: 'Makes an address that carries out one action when it gets a POST, with no sign-in.',
    args: { input: t.arg({ type: ActionLinkInput, required: true, description: 'The new link.' }) },
    resolve: (_, { input }, { automation, caller }) =>
      answer(automation.links.create({ ...input, expiresAt: input.expiresAt ?? null }, caller)),
  }),
  revokeActionLink: t.field({
    type: DeleteResult,
    ...FOR_ADMINS,
    description: 'Deletes an action link. A timed run or a scene that it started still runs to its end.',
    args: { id: t.arg.id({ required: true, description: 'The link.' }) },
    resolve: (_, { id }, { automation, caller }) => answer(automation.links.revoke(id, caller), () => ({ id })),
  }),
}));
