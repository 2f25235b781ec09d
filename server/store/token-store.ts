import type { PendingEvent, StoredToken, TokenStore } from '../auth/ports.ts';
import type { Database } from './database.ts';
import { createRelayList } from './setups.ts';
import type { Sqlite } from './sqlite.ts';

const MAX_PENDING_EVENTS = 1000;
const TOKENS = `
  SELECT id, name, role, secretHash, allRelays, switchOnly, expiresAt, lastUsedAt, createdAt,
    (SELECT json_group_array(relayId ORDER BY position) FROM TokenRelay WHERE tokenId = Token.id) AS relayIds
  FROM Token ORDER BY serial`;

type TokenRow = Omit<StoredToken, 'relayIds' | 'switchOnly'> & {
  allRelays: number;
  switchOnly: number;
  relayIds: string;
};

export function createTokenStore(database: Database): TokenStore {
  return {
    load: () => database.readSql(loadTokens),

    loadIds: () =>
      database.readSql((sql) => sql.rows<{ id: string }>('SELECT id FROM Token ORDER BY serial').map(({ id }) => id)),

    add: ({ relayIds, ...token }) =>
      database.write(async (prisma) => {
        const relays = await createRelayList(prisma, relayIds ?? []);
        await prisma.token.create({ data: { ...token, allRelays: relayIds === null, relays } });
      }),

    remove: (id) =>
      database.write(async (prisma) => {
        await prisma.token.deleteMany({ where: { id } });
      }),

    saveLastUses: (times) =>
      database.writeSql((sql) => {
        for (const [id, at] of times) sql.run('UPDATE Token SET lastUsedAt = ? WHERE id = ?', at, id);
      }, 'eventually'),

    addPendingEvent: ({ at, message }) =>
      database.writeSql((sql) => {
        sql.run('INSERT INTO PendingEvent (at, message) VALUES (?, ?)', at, message);
        sql.run('DELETE FROM PendingEvent WHERE serial <= last_insert_rowid() - ?', MAX_PENDING_EVENTS);
      }),

    loadPendingEvents: () =>
      database.readSql((sql) => sql.rows<PendingEvent>('SELECT * FROM PendingEvent ORDER BY serial')),

    removePendingEvents: (upToSerial) =>
      database.writeSql((sql) => void sql.run('DELETE FROM PendingEvent WHERE serial <= ?', upToSerial), 'eventually'),
  };
}

/** Not through Prisma, whose loading would leave a token from the command line refused for a moment. */
function loadTokens(sql: Sqlite): StoredToken[] {
  return sql.rows<TokenRow>(TOKENS).map(({ allRelays, switchOnly, relayIds, ...token }) => ({
    ...token,
    switchOnly: Boolean(switchOnly),
    relayIds: allRelays ? null : JSON.parse(relayIds),
  }));
}
