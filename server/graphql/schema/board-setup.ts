import { isAdmin } from '../../auth/policy.ts';
import type { BoardSettings } from '../../config/settings.ts';
import type { Board } from '../../domain/board.ts';
import { formatEndpoint } from '../../domain/endpoint.ts';
import type { UnusedBoard } from '../../domain/saved-board.ts';
import type { Context } from '../runtime/context.ts';
import { builder } from './builder.ts';
import { LOOKUP_WORK } from './cost.ts';
import { BoardType } from './refs.ts';
import { answer, DeleteResult, FOR_ADMINS, resultUnion, SAVE_FAILURES } from './results.ts';
import { ServerType } from './server.ts';
import { IF_VERSION, VERSION } from './version.ts';

const FEW_BOARDS = 10;

/** The options of a field that is null for anyone but an admin. */
function forAdmins<T>(
  description: string,
  read: (board: BoardSettings) => T,
): { nullable: true; description: string; resolve(board: Board, args: unknown, context: Context): T | null } {
  return {
    nullable: true,
    description: `${description} Only admins are told.`,
    resolve: ({ id }, _, { boards, identity }) => {
      const board = isAdmin(identity) ? boards.get(id) : null;
      return board && read(board);
    },
  };
}

builder.objectFields(BoardType, (t) => ({
  editable: t.boolean({
    description: 'Whether it came from `addBoard`. A board from the settings can be changed only there.',
    resolve: ({ id }, _, { boards }) => boards.isEditable(id),
  }),
  version: t.string({
    nullable: true,
    description: `${VERSION} Only admins are told, and only of an \`editable\` board.`,
    resolve: ({ id }, _, { boards, identity }) => (isAdmin(identity) ? boards.version(id) : null),
  }),
  source: t.string(
    forAdmins(
      'Where it was set up. For a board of the settings it begins with the file, the `APP__` variable or `--board`.',
      ({ source }) => source,
    ),
  ),
  url: t.string(forAdmins('Its address.', ({ endpoint }) => formatEndpoint(endpoint))),
  unit: t.int(forAdmins('Its unit address.', ({ unit }) => unit)),
  profile: t.string(forAdmins("A shipped profile's name, or the path of a file.", ({ profile }) => profile)),
  channelCount: t.int(forAdmins("Its `channels`, unless it takes the profile's.", ({ channels }) => channels)),
  inputCount: t.int(forAdmins("The number of its inputs, unless it takes the profile's.", ({ inputs }) => inputs)),
  firstCoil: t.int(forAdmins("Its first relay's address, unless it takes the profile's.", (board) => board.firstCoil)),
}));

const UnusedBoardType = builder.objectRef<UnusedBoard>('UnusedBoard').implement({
  description: 'A board from `addBoard` that is kept but does not run, as when the settings have one with its id.',
  fields: (t) => ({
    id: t.id({ description: 'Its id.', resolve: ({ board }) => board.id }),
    name: t.string({ description: 'Its name for people.', resolve: ({ board }) => board.name ?? board.id }),
    url: t.string({ description: 'Its address.', resolve: ({ board }) => board.url }),
    reason: t.exposeString('reason', { description: 'Why it did not start with the server.' }),
  }),
});

builder.objectField(ServerType, 'unusedBoards', (t) =>
  t.field({
    type: [UnusedBoardType],
    cost: { items: FEW_BOARDS },
    description: 'Empty for anyone but an admin.',
    resolve: ({ boards }, _, { identity }) => (isAdmin(identity) ? boards.unused() : []),
  }),
);

builder.queryField('formerBoardIds', (t) =>
  t.idList({
    authScopes: { role: 'ADMIN' },
    cost: { items: FEW_BOARDS, work: LOOKUP_WORK },
    description:
      'Boards that are gone. One that is added with such an id takes over their names, settings and automation.',
    resolve: (_, __, { boards }) => boards.formerIds(),
  }),
);

const BoardInput = builder.inputType('BoardInput', {
  description: 'Where a board is, and what kind it is.',
  fields: (t) => ({
    name: t.string({ description: 'For people. By default the id.' }),
    url: t.string({
      required: true,
      description: '`HOST[:PORT]`, `tcp://HOST:502`, `rtu+tcp://HOST:4196` or `rtu:///dev/ttyUSB0?baud=9600`.',
    }),
    unit: t.int({ required: true, defaultValue: 1, description: 'The unit address, from 0 to 255.' }),
    profile: t.string({ required: true, description: 'The name of a shipped profile. A path is refused.' }),
    channels: t.int({ description: "The number of relays. By default the profile's." }),
    inputs: t.int({ description: "The number of digital inputs. By default the profile's." }),
    firstCoil: t.int({ description: "The address of the first relay. By default the profile's." }),
  }),
});

const SaveBoardResult = resultUnion(
  'SaveBoardResult',
  BoardType,
  ['EditConflict', ...SAVE_FAILURES],
  'The board, or why it was refused.',
);

builder.mutationFields((t) => ({
  addBoard: t.field({
    ...FOR_ADMINS,
    type: SaveBoardResult,
    description: 'Stores a board and starts to read it. It does not wait for the board, which need not be reachable.',
    args: {
      id: t.arg.id({ required: true, description: 'Up to 64 letters, digits, - and _. It begins its relays’ ids.' }),
      input: t.arg({ type: BoardInput, required: true, description: 'The new board.' }),
    },
    resolve: (_, { id, input }, { boards, view, caller }) =>
      answer(boards.add(id, input, caller), (boardId) => view.boardOf({ boardId })),
  }),
  updateBoard: t.field({
    ...FOR_ADMINS,
    type: SaveBoardResult,
    description:
      "Replaces the values of an `editable` board. Its relays' names, settings and timers stay. While it answers and the server holds a timer on it, it cannot be pointed at other relays.",
    args: {
      id: t.arg.id({ required: true, description: 'The board.' }),
      input: t.arg({ type: BoardInput, required: true, description: 'What it becomes.' }),
      ifVersion: t.arg.string(IF_VERSION),
    },
    resolve: (_, { id, input, ifVersion }, { boards, view, caller }) =>
      answer(boards.update(id, input, caller, ifVersion), (boardId) => view.boardOf({ boardId })),
  }),
  removeBoard: t.field({
    ...FOR_ADMINS,
    type: DeleteResult,
    description:
      'Removes an `editable` board, unless the server holds a timer on it that is not overdue on a lost board. Its relays stay as they are, and what names them is kept, with a `problem`.',
    args: { id: t.arg.id({ required: true, description: 'The board.' }) },
    resolve: (_, { id }, { boards, caller }) => answer(boards.remove(id, caller), () => ({ id })),
  }),
}));
