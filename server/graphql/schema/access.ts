import { notFound } from '../../domain/failures.ts';
import type { Identity, Role } from '../../domain/identity.ts';
import { toRelayId } from '../../domain/ids.ts';
import { type CreatedToken, MAX_TOKENS, type Token } from '../../domain/token.ts';
import { wholeValue } from '../feeds.ts';
import { builder, enumOf } from './builder.ts';
import { ONE_VALUE } from './cost.ts';
import { answer, DeleteResult, FOR_ADMINS, resultUnion, SAVE_FAILURES } from './results.ts';

const NAME = 'Who or what holds it. The history shows this name.';
const ROLE = 'What its holder may do.';
const EXPIRY = 'When it stops working. Null means never.';
const SWITCH_ONLY =
  'It can see and switch its relays, and nothing else: no automation, no power cycle, no history from before it was made.';

const RoleType = enumOf<Role>('Role', 'What someone may do. Each role includes the ones before it.', {
  VIEWER: 'May look, and change nothing.',
  OPERATOR: 'May switch relays, run scenes and pause schedules.',
  ADMIN: 'May change names, settings and automation, and make tokens.',
});

const ViewerType = builder.objectRef<Identity>('Viewer').implement({
  description: 'You, as the server knows you.',
  fields: (t) => ({
    name: t.exposeString('name', { description: "Your token's name, or your user name at the proxy." }),
    role: t.expose('role', { type: RoleType, description: 'What you may do.' }),
    switchOnly: t.boolean({
      description: 'Whether you may only see and switch your relays.',
      resolve: ({ switchOnly }) => switchOnly !== undefined,
    }),
    expiresAt: t.field({
      type: 'DateTime',
      nullable: true,
      description: 'When your token stops working. Null if it never does, or you use none.',
      resolve: ({ tokenId }, _, { auth }) => auth.tokens.list().find(({ id }) => id === tokenId)?.expiresAt,
    }),
  }),
});

const TokenType = builder.objectRef<Token>('Token').implement({
  description: 'Access for a person or a script. Its secret cannot be read back.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Names it for revoking. It is not the secret.' }),
    name: t.exposeString('name', { description: NAME }),
    role: t.expose('role', { type: RoleType, description: ROLE }),
    relayIds: t.exposeIDList('relayIds', {
      // A guest has a few. At the most that each token could have, nobody could list them.
      cost: { items: 10 },
      nullable: true,
      description: 'The only relays that exist for its holder. Null means all.',
    }),
    switchOnly: t.exposeBoolean('switchOnly', { description: SWITCH_ONLY }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was made.' }),
    expiresAt: t.expose('expiresAt', { type: 'DateTime', nullable: true, description: EXPIRY }),
    lastUsedAt: t.expose('lastUsedAt', {
      type: 'DateTime',
      nullable: true,
      description: 'When it was last used for a request, or for an operation on a socket.',
    }),
  }),
});

const CreatedTokenType = builder.objectRef<CreatedToken>('CreatedToken').implement({
  description: 'A new token with its secret.',
  fields: (t) => ({
    token: t.expose('token', { type: TokenType, description: 'The token.' }),
    secret: t.exposeString('secret', {
      description:
        "Keep it now: only its hash is stored. Send `Bearer <secret>` in the `Authorization` header, or as `authorization` in a WebSocket's connection parameters.",
    }),
  }),
});

const TokenInput = builder.inputType('TokenInput', {
  description: 'What a new token allows.',
  fields: (t) => ({
    name: t.string({ required: true, description: NAME }),
    role: t.field({ type: RoleType, required: true, description: ROLE }),
    relayIds: t.idList({ description: 'Limits it to these relays. An ADMIN token cannot be limited.' }),
    expiresAt: t.field({ type: 'DateTime', description: EXPIRY }),
    switchOnly: t.boolean({ required: true, defaultValue: false, description: SWITCH_ONLY }),
  }),
});

const CreateTokenResult = resultUnion(
  'CreateTokenResult',
  CreatedTokenType,
  SAVE_FAILURES,
  'The new token, or why there is none.',
);

builder.queryFields((t) => ({
  viewer: t.field({
    type: ViewerType,
    authScopes: { role: 'VIEWER' },
    cost: ONE_VALUE,
    description: 'Who is asking.',
    resolve: (_, __, { identity }) => identity,
  }),
  tokens: t.field({
    type: [TokenType],
    authScopes: { role: 'ADMIN' },
    cost: { items: MAX_TOKENS },
    description: 'Every token, expired ones too, oldest first. For admins.',
    resolve: (_, __, { auth }) => auth.tokens.list(),
  }),
}));

builder.subscriptionField('tokensChanged', (t) =>
  t.field({
    type: [TokenType],
    authScopes: { role: 'ADMIN' },
    cost: { items: MAX_TOKENS },
    description: 'All of `tokens`, at once and again whenever one is made or revoked. Uses follow within 30 s.',
    subscribe: (_, __, { auth: { tokens, tokensChanged } }) => {
      let told = JSON.stringify(tokens.list());
      const isNews = (): boolean => {
        const before = told;
        told = JSON.stringify(tokens.list());
        return told !== before;
      };
      return wholeValue(tokensChanged, () => tokens.list(), isNews);
    },
    resolve: (update) => update.read(),
  }),
);

builder.mutationFields((t) => ({
  createToken: t.field({
    type: CreateTokenResult,
    ...FOR_ADMINS,
    description: 'Makes a token for a script or a guest.',
    args: { input: t.arg({ type: TokenInput, required: true, description: 'The new token.' }) },
    resolve: (_, { input }, { auth, view, caller }) => {
      const relayIds = input.relayIds?.map(toRelayId) ?? null;
      const missing = relayIds?.find((id) => !view.relay(id));
      if (missing !== undefined) return notFound('relay', missing);
      return answer(auth.tokens.create({ ...input, relayIds, expiresAt: input.expiresAt ?? null }, caller.cause));
    },
  }),
  revokeToken: t.field({
    type: DeleteResult,
    ...FOR_ADMINS,
    description: 'Deletes a token, and closes its sockets at once.',
    args: { id: t.arg.id({ required: true, description: 'The token.' }) },
    resolve: (_, { id }, { auth, caller }) => answer(auth.tokens.revoke(id, caller.cause), () => ({ id })),
  }),
}));
