import { OWNER } from '../auth/auth.ts';
import { signInLink } from '../auth/secrets.ts';
import { Tokens } from '../auth/tokens.ts';
import { loadBoards } from '../boards/load-boards.ts';
import type { BoardStore } from '../boards/ports.ts';
import type { Settings } from '../config/settings.ts';
import type { BoardSpec } from '../control/ports.ts';
import { DAY_MS } from '../domain/durations.ts';
import type { NewEvent } from '../domain/events.ts';
import { ROLES } from '../domain/identity.ts';
import { DEFAULT_BOARD_ID, parseRelayId, type RelayId } from '../domain/ids.ts';
import { hasExpired, type Token } from '../domain/token.ts';
import { publicUrl } from '../http/addresses.ts';
import { ModbusBoards } from '../modbus/boards.ts';
import { createBoardStore } from '../store/board-store.ts';
import { openDatabase } from '../store/database.ts';
import { announceTokenChange } from '../store/token-changes.ts';
import { createTokenStore } from '../store/token-store.ts';
import { systemClock } from '../system/clock.ts';
import { createLog } from '../system/log.ts';
import { packagePath } from '../system/package.ts';
import { didYouMean } from '../util/nearest.ts';
import { Refusal } from '../util/refusal.ts';
import { type Flags, parseArguments, usageError } from './arguments.ts';
import { scannable } from './invitation.ts';
import { localSettings } from './local-settings.ts';
import { CONFIG_OPTION } from './settings-options.ts';
import { columns, print, printError } from './terminal.ts';

const CREATE_OPTIONS = {
  name: {
    type: 'string',
    value: 'NAME',
    help: 'create: who holds it, as the history will show (default: Owner, Owner 2, …)',
  },
  role: {
    type: 'choice',
    choices: ROLES,
    help: 'create: what it may do (default: ADMIN, or OPERATOR if it is limited)',
  },
  relays: { type: 'string', value: 'ID,ID', help: 'create: the only relays that it may see' },
  'switch-only': { type: 'boolean', help: 'create: no automation, no power cycle and no earlier history' },
  days: { type: 'integer', value: 'N', min: 1, max: 36_500, help: 'create: expire after this many days' },
} as const;

const COMMAND = {
  name: 'token',
  summary: "Create, list or revoke tokens in this machine's database. A running server follows at once.",
  positionals: ['create|list|revoke', '[NAME-OR-ID]'],
  options: { ...CREATE_OPTIONS, json: { type: 'boolean', help: 'Print JSON' }, config: CONFIG_OPTION },
  examples: [
    'relaydeck token create',
    'relaydeck token create Neighbour --relays garden:3 --days 7',
    'relaydeck token revoke Neighbour',
  ],
} as const;

interface Request {
  readonly tokens: Tokens;
  readonly boardStore: BoardStore;
  readonly settings: Settings;
  readonly flags: Flags<typeof COMMAND.options>;
  readonly subject: string | undefined;
}

const ACTIONS = new Map(Object.entries({ create, list, revoke }));

export async function run(args: string[]): Promise<number> {
  const parsed = parseArguments(COMMAND, args);
  if (!parsed) return 0;
  const { flags } = parsed;
  const [verb = '', subject] = parsed.positionals;
  const action = ACTIONS.get(verb);
  if (!action) throw usageError(`Expected create, list or revoke.${didYouMean(verb, [...ACTIONS.keys()])}`);
  const stray = verb !== 'create' && Object.keys(CREATE_OPTIONS).find((option) => option in flags);
  if (stray) throw usageError(`--${stray} is only for "token create".`);

  const settings = localSettings(flags.config);
  const { path } = settings.database;
  const log = createLog({ ...settings.log, level: 'error' }, process.stderr);
  const database = await openDatabase({
    path,
    migrationsDir: packagePath('prisma', 'migrations'),
    log,
    mode: 'beside',
  });
  try {
    const store = createTokenStore(database);
    const events: NewEvent[] = [];
    const tokens = new Tokens(store, systemClock, { record: (event) => events.push(event) });
    await tokens.reload();
    await action({ tokens, boardStore: createBoardStore(database, log), settings, flags, subject });
    for (const event of events) await store.addPendingEvent(event);
  } finally {
    await database.close();
  }
  if (verb !== 'list' && !(await announceTokenChange(path))) printError('A running server follows within a minute.');
  return 0;
}

async function create({ tokens, boardStore, settings, flags, subject }: Request): Promise<void> {
  if (subject !== undefined && flags.name) throw usageError('The name is given twice.');
  const relayIds = flags.relays ? await relaysIn(settings, boardStore, flags.relays) : null;
  const switchOnly = flags['switch-only'] ?? false;
  const name = subject ?? flags.name;
  const admins = tokens.list().filter(({ id, role }) => role === 'ADMIN' && tokens.isValid(id));
  const created = await tokens.create({
    name: name ?? tokens.freeName(OWNER),
    role: flags.role ?? (relayIds || switchOnly ? 'OPERATOR' : 'ADMIN'),
    relayIds,
    switchOnly,
    expiresAt: flags.days ? systemClock.now() + flags.days * DAY_MS : null,
  });
  if (!created.ok) throw new Refusal(created.failure.message, created.failure.kind === 'InvalidInput' ? 2 : 1);

  const { token, secret } = created.value;
  const link = signInLink(publicUrl(settings, settings.application.port), secret);
  if (flags.json) return print(JSON.stringify({ token: asJson(token), secret, link }));
  // The secret alone goes to standard output, for a script to keep.
  if (process.stdout.isTTY) printError(`${scannable(link)}\n`);
  printError(`Made the ${token.role} token "${token.name}". Paste its secret into the app; it is shown only now.`);
  if (token.expiresAt !== null) printError(`It expires at ${when(token.expiresAt)}.`);
  // Without a name, this is the way back in after a lock-out.
  if (name === undefined && token.role === 'ADMIN' && admins.length > 0) printError(adviceAfterLoss(admins));
  print(secret);
}

function adviceAfterLoss(admins: readonly Token[]): string {
  const rows = admins.map(({ id, name, lastUsedAt }) => [`  ${name}`, `last used: ${when(lastUsedAt)}`, id]);
  return `These admins' tokens still work. If one is on a lost device, end it with: relaydeck token revoke NAME-OR-ID\n${columns(rows)}`;
}

async function relaysIn(settings: Settings, store: BoardStore, list: string): Promise<RelayId[]> {
  const log = createLog(settings.log, process.stderr);
  const driver = new ModbusBoards({ clock: systemClock, log });
  const { running } = await loadBoards(settings.boards, { store, driver, log });
  const specs = (await driver.open(running)).map(({ spec }) => spec);
  return list.split(',').map((typed) => relayIn(specs, typed, settings.boards.length === 0));
}

function relayIn(boards: readonly BoardSpec[], typed: string, mayHaveBoardFlag: boolean): RelayId {
  const id = parseRelayId(typed);
  if (!id) throw usageError(`"${typed}" is not a relay's id, such as garden:3.`);
  if (boards.length === 0) return id;
  const [boardId, channel] = id.split(':');
  const board = boards.find((each) => each.id === boardId);
  // A server that was started with --board has no board in its settings.
  if (!board && boardId === DEFAULT_BOARD_ID && mayHaveBoardFlag) return id;
  if (!board) {
    throw usageError(`There is no board "${boardId}". The boards are: ${boards.map(({ id }) => id).join(', ')}.`);
  }
  if (Number(channel) > board.channels) throw usageError(`There is no relay ${id}: its board has ${board.channels}.`);
  return id;
}

function list({ tokens, flags, subject }: Request): void {
  if (subject !== undefined) throw usageError(`Unexpected argument "${subject}".`);
  const all = tokens.list();
  if (flags.json) print(JSON.stringify(all.map(asJson)));
  else print(all.length > 0 ? table(all) : 'There are no tokens. Make one with: relaydeck token create');
}

async function revoke({ tokens, flags, subject }: Request): Promise<void> {
  if (subject === undefined) throw usageError('Name the token to revoke. To see them: relaydeck token list');
  const matches = tokens
    .list()
    .filter(({ id, name }) => id === subject || name.toLowerCase() === subject.toLowerCase());
  const [token] = matches;
  if (!token) throw new Refusal(`There is no token "${subject}". To see them: relaydeck token list`);
  if (matches.length > 1) throw usageError(`Several tokens have that name. Give an id:\n${table(matches)}`);
  const revoked = await tokens.revoke(token.id);
  if (!revoked.ok) throw new Refusal(revoked.failure.message);
  print(flags.json ? JSON.stringify({ id: token.id }) : `Revoked "${token.name}".`);
}

const isoOf = (time: number | null): string | null => (time === null ? null : new Date(time).toISOString());
const when = (time: number | null): string => isoOf(time)?.replace(/T(\d\d:\d\d).*/, ' $1 UTC') ?? 'never';

function asJson(token: Token): object {
  const { createdAt, expiresAt, lastUsedAt } = token;
  return { ...token, createdAt: isoOf(createdAt), expiresAt: isoOf(expiresAt), lastUsedAt: isoOf(lastUsedAt) };
}

function table(tokens: readonly Token[]): string {
  const rows = tokens.map((token) => [
    token.id,
    token.name,
    token.switchOnly ? `${token.role},switch-only` : token.role,
    token.relayIds?.join(',') ?? 'all',
    hasExpired(token, systemClock.now()) ? 'expired' : when(token.expiresAt),
    when(token.lastUsedAt),
  ]);
  return columns([['ID', 'NAME', 'ROLE', 'RELAYS', 'EXPIRES', 'LAST USED'], ...rows]);
}
