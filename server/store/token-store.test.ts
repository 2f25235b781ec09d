import { expect, test } from 'vitest';
import { blankDatabase } from '../test/database.ts';
import { createTokenStore } from './token-store.ts';

test('tokens are read as they were stored, and without waiting for Prisma', async () => {
  const database = await blankDatabase();
  const store = createTokenStore(database);
  const common = { role: 'OPERATOR', switchOnly: false, expiresAt: null, lastUsedAt: null, createdAt: 1 };
  const tokens = [
    { ...common, id: 'c', name: 'Owner', secretHash: '1', role: 'ADMIN', relayIds: null },
    { ...common, id: 'a', name: '"Guest"', secretHash: '2', relayIds: ['main:9', 'barn:1'], switchOnly: true },
    {
      ...common,
      id: 'b',
      name: 'Stranded',
      secretHash: '3',
      relayIds: [],
      expiresAt: 1_812_362_407_259,
      lastUsedAt: 2,
    },
  ];
  for (const token of tokens) await store.add(token);
  const { prismaJobs } = database;
  expect(await store.load()).toEqual(tokens);
  expect(database.prismaJobs).toBe(prismaJobs);
});
