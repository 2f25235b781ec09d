import { buildSchema, execute, getIntrospectionQuery, parse } from 'graphql';
import { createYoga } from 'graphql-yoga';
import { beforeEach, expect, test } from 'vitest';
import { jsonInPieces, MAX_SMALL_VALUES, useYielding } from './yielding.ts';

const TYPES = `
  type Query { rows(count: Int!): [Row!]!, plain(count: Int!): [Plain!]! }
  type Plain { id: Int! }
  type Mutation { change: Query! }
  type Row { id: Int!, cells: [Int!]!, rows(count: Int!): [Row!]! }`;
const LARGE = `{ rows(count: ${MAX_SMALL_VALUES / 50}) { id cells rows(count: 100) { id } } }`;
const PLAIN = `{ plain(count: ${MAX_SMALL_VALUES}) { id a: id b: id c: id } }`;

let readings = 0;
// Time passes only by being looked at, so that the speed of the machine does not matter.
beforeEach(() => {
  const original = performance.now;
  performance.now = () => ++readings / 100;
  return () => {
    performance.now = original;
  };
});

function setUp() {
  const made = { rows: 0 };
  const rows = ({ count }) =>
    Array.from({ length: count }, (_, id) => ({ id: () => ++made.rows && id, cells: [id, id], rows }));
  const rootValue = { rows, plain: rows, change: { rows } };
  const schema = buildSchema(TYPES);
  schema.getType('Plain').extensions = { isPlainRow: true };
  const yoga = createYoga({ schema, plugins: [useYielding()] });

  async function run(query, isAwaited = () => true) {
    const contextValue = { isAwaited };
    const result = await yoga.getEnveloped().execute({ schema, document: parse(query), rootValue, contextValue });
    return (await jsonInPieces(result, contextValue)) ?? JSON.stringify(result);
  }
  const plainly = (query) => JSON.stringify(execute({ schema, document: parse(query), rootValue }));
  return { run, plainly, made };
}

/** The most readings of the clock in one turn of the event loop. */
async function longestTurn(work) {
  let [longest, last, done] = [0, readings, false];
  const finished = work().finally(() => {
    done = true;
  });
  while (!done) {
    await new Promise(setImmediate);
    [longest, last] = [Math.max(longest, readings - last), readings];
  }
  return { longest, result: await finished };
}

test.each([
  ['a large query', LARGE],
  ["a mutation's large answer", `mutation { change ${LARGE} }`],
  ['a long list of plain rows', PLAIN],
  ['introspection', getIntrospectionQuery()],
])('%s is made in short turns, and is the same as in one go', async (_, query) => {
  const { run, plainly } = setUp();
  const { longest, result } = await longestTurn(() => run(query));
  expect(result).toBe(plainly(query));
  expect(longest).toBeGreaterThan(100);
  expect(longest).toBeLessThan(800);
});

test.each(['rows', 'plain'])('many answers at once share one slice: %s', async (field) => {
  const { run } = setUp();
  const { longest } = await longestTurn(() =>
    Promise.all(Array.from({ length: 50 }, () => run(`{ ${field}(count: 50) { id } }`))),
  );
  expect(longest).toBeLessThan(800);
});

test('a small answer gets ahead of large ones, which end in their order', async () => {
  const { run, made } = setUp();
  const order = [];
  const noted = (name, query) => run(query).then(() => order.push(name));
  const large = [noted('first', LARGE), noted('second', LARGE)];
  while (made.rows < MAX_SMALL_VALUES * 1.2) await new Promise(setImmediate);
  await Promise.all([...large, noted('small', '{ rows(count: 200) { id } }')]);
  expect(order).toEqual(['small', 'first', 'second']);
});

test('a query that nobody waits for is dropped, and a mutation is not', async () => {
  const { run, plainly, made } = setUp();
  expect(await run(LARGE, () => false)).toMatch(/was dropped/);
  expect(made.rows).toBeLessThan(200);
  expect(await run(PLAIN, () => false)).toMatch(/was dropped/);
  expect(made.rows).toBeLessThan(1200);
  const mutation = `mutation { change ${LARGE} }`;
  expect(await run(mutation, () => false)).toBe(plainly(mutation));
});
