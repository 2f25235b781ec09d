/**
 * The tables that grow with the years, each with the first column of its key and of every index. A start and an edit
 * must not read them whole.
 */
export const LONG_TABLES: Readonly<Record<string, readonly string[]>> = {
  Event: ['id', 'kind', 'boardId', 'subjectId', 'stretch', 'at'],
  Sample: ['step'],
  UsageCheckpoint: ['relayId'],
};
