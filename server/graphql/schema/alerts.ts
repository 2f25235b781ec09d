import {
  type AlertChannel,
  type ChannelKind,
  DEFAULT_AFTER_SECONDS,
  DEFAULT_EVERY_SECONDS,
  MAX_CHANNELS,
  MAX_PUSH_DEVICES,
} from '../../domain/alerts.ts';
import { PROBLEM_KINDS } from '../../domain/problem.ts';
import { builder, enumOf } from './builder.ts';
import { LOOKUP_WORK } from './cost.ts';
import { ProblemKindType } from './problem.ts';
import { answer, DeleteResult, FOR_ADMINS, resultUnion, SAVE_FAILURES } from './results.ts';
import { IF_VERSION, VERSION } from './version.ts';

const NAME = 'Its name for people.';
const KIND = 'How it delivers.';
const URL = 'A secret: it is stored, and never shown or logged beyond its host.';
const TOKEN = 'A secret that is sent as `Authorization: Bearer`.';
const PROBLEMS = 'The kinds of problem that it is told of. Null means all.';
const AFTER = 'A lost board or sensor that is back sooner is not reported. Other problems go at once.';
const EVERY = 'The time between two heartbeats. At least 1.';
const CHANNEL_ID = { required: true, description: 'The channel.' } as const;
const SENDS = { items: 1, work: LOOKUP_WORK };

const KindType = enumOf<ChannelKind>('AlertChannelKind', KIND, {
  WEBHOOK: 'A POST of JSON: `event` (raised, cleared, message or test), `id`, `kind`, `message`, `at` and `site`.',
  NTFY: "A message to an ntfy topic, given by the topic's URL.",
  HEARTBEAT: 'A GET every `everySeconds`, so that a monitor elsewhere notices a dead server.',
  PUSH: 'Web push to one device. `subscribePush` makes it.',
});

const ChannelType = builder.objectRef<AlertChannel>('AlertChannel').implement({
  description: "A way of telling someone about problems, and of sending rules' and schedules' messages.",
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Given when it is created.' }),
    version: t.exposeString('version', { description: VERSION }),
    name: t.exposeString('name', { description: NAME }),
    kind: t.expose('kind', { type: KindType, description: KIND }),
    host: t.exposeString('host', { description: 'The host and port of its URL. The rest is secret.' }),
    hasToken: t.exposeBoolean('hasToken', { description: 'Whether a token is stored.' }),
    holder: t.exposeString('holder', { nullable: true, description: 'For PUSH: whose device it is.' }),
    problems: t.expose('problems', {
      type: [ProblemKindType],
      nullable: true,
      cost: { items: PROBLEM_KINDS.length },
      description: PROBLEMS,
    }),
    afterSeconds: t.exposeFloat('afterSeconds', { description: AFTER }),
    everySeconds: t.exposeFloat('everySeconds', { description: EVERY }),
    waiting: t.exposeInt('waiting', { description: 'How many messages are not delivered yet.' }),
    lastDeliveredAt: t.expose('lastDeliveredAt', {
      type: 'DateTime',
      nullable: true,
      description: 'When its receiver last took a request.',
    }),
    lastError: t.exposeString('lastError', { nullable: true, description: 'Why the last request failed, if it did.' }),
  }),
});

const ChannelInput = builder.inputType('AlertChannelInput', {
  description: 'A new webhook, ntfy topic or heartbeat.',
  fields: (t) => ({
    name: t.string({ required: true, description: NAME }),
    kind: t.field({ type: KindType, required: true, description: KIND }),
    url: t.string({ required: true, description: URL }),
    token: t.string({ description: TOKEN }),
    problems: t.field({ type: [ProblemKindType], description: PROBLEMS }),
    afterSeconds: t.float({ required: true, defaultValue: DEFAULT_AFTER_SECONDS, description: AFTER }),
    everySeconds: t.float({ required: true, defaultValue: DEFAULT_EVERY_SECONDS, description: EVERY }),
  }),
});

const ChannelPatch = builder.inputType('AlertChannelPatch', {
  description: 'Changes to a channel. What is left out is kept.',
  fields: (t) => ({
    name: t.string({ description: NAME }),
    url: t.string({ description: URL }),
    token: t.string({ description: `${TOKEN} Null removes it. It is not kept for a \`url\` on another server.` }),
    problems: t.field({ type: [ProblemKindType], description: PROBLEMS }),
    afterSeconds: t.float({ description: AFTER }),
    everySeconds: t.float({ description: EVERY }),
  }),
});

const PushInput = builder.inputType('PushSubscriptionInput', {
  description: "A browser's PushSubscription.",
  fields: (t) => ({
    name: t.string({ required: true, description: "The device's name for people." }),
    endpoint: t.string({ required: true, description: URL }),
    p256dh: t.string({ required: true, description: "The browser's public key, in base64url." }),
    auth: t.string({ required: true, description: "The browser's secret, in base64url." }),
  }),
});

const PushKeyType = builder.objectRef<{ publicKey: string }>('PushKey').implement({
  description: 'What the server signs its pushes with.',
  fields: (t) => ({
    publicKey: t.exposeString('publicKey', { description: 'The `applicationServerKey`, in base64url.' }),
  }),
});

const SaveResult = resultUnion(
  'SaveAlertChannelResult',
  ChannelType,
  ['EditConflict', ...SAVE_FAILURES],
  'The channel as it was saved, or why it was not.',
);
const TestResult = resultUnion(
  'TestAlertChannelResult',
  ChannelType,
  ['DeliveryFailed', ...SAVE_FAILURES],
  'The channel once its receiver has taken the test, or why it did not.',
);
const PushKeyResult = resultUnion('PushKeyResult', PushKeyType, SAVE_FAILURES, 'The key, or why none could be made.');

builder.queryFields((t) => ({
  alertChannels: t.field({
    type: [ChannelType],
    authScopes: { role: 'ADMIN' },
    cost: { items: MAX_CHANNELS + MAX_PUSH_DEVICES },
    description: "Every channel, with everyone's devices, oldest first.",
    resolve: (_, __, { alerts, identity }) => alerts.channels(identity),
  }),
  pushSubscriptions: t.field({
    type: [ChannelType],
    authScopes: { role: 'VIEWER' },
    cost: { items: MAX_PUSH_DEVICES },
    description: 'The devices that your own token has subscribed to web push.',
    resolve: (_, __, { alerts, identity }) => alerts.ownDevices(identity),
  }),
}));

const FOR_ANYONE = { ...FOR_ADMINS, authScopes: { role: 'VIEWER' } } as const;

builder.mutationFields((t) => ({
  createAlertChannel: t.field({
    ...FOR_ADMINS,
    type: SaveResult,
    description: 'Adds a channel. It is told of the problems that there are now.',
    args: { input: t.arg({ type: ChannelInput, required: true, description: 'The new channel.' }) },
    resolve: (_, { input }, { alerts, identity }) => answer(alerts.create(input, identity)),
  }),
  updateAlertChannel: t.field({
    ...FOR_ADMINS,
    type: SaveResult,
    description: 'Changes a channel. Its waiting messages are tried at once, at the new address.',
    args: {
      id: t.arg.id(CHANNEL_ID),
      input: t.arg({ type: ChannelPatch, required: true, description: 'What changes.' }),
      ifVersion: t.arg.string(IF_VERSION),
    },
    resolve: (_, { id, input, ifVersion }, { alerts, identity }) =>
      answer(alerts.update(id, input, identity, ifVersion)),
  }),
  deleteAlertChannel: t.field({
    ...FOR_ADMINS,
    type: DeleteResult,
    description: 'Removes a channel, with its waiting messages.',
    args: { id: t.arg.id(CHANNEL_ID) },
    resolve: (_, { id }, { alerts, identity }) => answer(alerts.delete(id, identity), () => ({ id })),
  }),
  testAlertChannel: t.field({
    ...FOR_ADMINS,
    type: TestResult,
    cost: SENDS,
    description: 'Sends a test at once, and waits for the receiver. It is not tried again.',
    args: { id: t.arg.id(CHANNEL_ID) },
    resolve: (_, { id }, { alerts, identity }) => answer(alerts.test(id, identity)),
  }),
  preparePush: t.field({
    ...FOR_ANYONE,
    type: PushKeyResult,
    description: 'Gives the key that a browser subscribes with. It is made the first time.',
    resolve: (_, __, { alerts }) => answer(alerts.pushKey(), (publicKey) => ({ publicKey })),
  }),
  subscribePush: t.field({
    ...FOR_ANYONE,
    type: SaveResult,
    description: 'Has a device told of the problems that you may see, for as long as your token holds.',
    args: { input: t.arg({ type: PushInput, required: true, description: 'The subscription.' }) },
    resolve: (_, { input }, { alerts, identity }) => answer(alerts.subscribe(input, identity)),
  }),
  unsubscribePush: t.field({
    ...FOR_ANYONE,
    type: DeleteResult,
    description: 'As `deleteAlertChannel`, for one of your `pushSubscriptions`.',
    args: { id: t.arg.id(CHANNEL_ID) },
    resolve: (_, { id }, { alerts, identity }) => answer(alerts.delete(id, identity), () => ({ id })),
  }),
  testPush: t.field({
    ...FOR_ANYONE,
    type: TestResult,
    cost: SENDS,
    description: 'As `testAlertChannel`, for one of your `pushSubscriptions`.',
    args: { id: t.arg.id(CHANNEL_ID) },
    resolve: (_, { id }, { alerts, identity }) => answer(alerts.test(id, identity)),
  }),
}));
