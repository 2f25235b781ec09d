import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { text as textOf } from 'node:stream/consumers';
import { expect, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';

// Unlike fetch and the graphql-ws client, these send any header and path as given, and show every message.

export const bearer = (secret: string) => ({ authorization: `Bearer ${secret}` });

export async function send(
  url: string,
  path: string,
  { body, ...options }: https.RequestOptions & { body?: string | Buffer } = {},
) {
  const request = (url.startsWith('https') ? https : http).request(url, { path, agent: false, ...options });
  const [response] = await once(request.end(body), 'response');
  request.on('error', () => {});
  const text = await textOf(response);
  const json = text && response.headers['content-type']?.includes('json') ? JSON.parse(text) : undefined;
  return { status: response.statusCode, headers: response.headers, text, json };
}

export function postJson(url: string, path: string, value: unknown, headers = {}, options = {}) {
  // With a string, Node would encode the headers as UTF-8 too.
  const body = Buffer.from(JSON.stringify(value));
  return send(url, path, {
    method: 'POST',
    body,
    headers: { 'content-type': 'application/json', ...headers },
    ...options,
  });
}

export function postQuery(url: string, query: string, headers = {}, options = {}) {
  return postJson(url, '/graphql', { query }, headers, options);
}

/** Subscribes by server-sent events. `events` holds each result, and 'complete' for that event. */
export async function openStream(url: string, query: string, { method = 'POST', headers = {}, ...more } = {}) {
  const path = method === 'GET' ? `/graphql?${new URLSearchParams({ query })}` : '/graphql';
  const request = http.request(url, {
    path,
    method,
    agent: false,
    headers: { accept: 'text/event-stream', 'content-type': 'application/json', ...headers },
  });
  const [response] = await once(
    request.end(method === 'GET' ? undefined : JSON.stringify({ query, ...more })),
    'response',
  );
  onTestFinished(() => void request.destroy());
  const closed = new Promise((resolve) => response.on('error', () => {}).once('close', resolve));
  const stream = { status: response.statusCode, response, closed, events: [], pings: 0, rest: '' };
  response.setEncoding('utf8').on('data', (chunk) => {
    const blocks = (stream.rest + chunk).split('\n\n');
    stream.rest = blocks.pop();
    for (const block of blocks) {
      const [, event, data] = /^event: (\w+)\ndata: ?(.*)$/.exec(block) ?? [];
      if (event) stream.events.push(event === 'next' ? JSON.parse(data) : event);
      else stream.pings += 1;
    }
  });
  return stream;
}

/** Rejects if the upgrade is refused. With `params: null` it does not introduce itself. */
export async function openSocket(url: string, { params = {}, path = '/graphql', ...options } = {}) {
  const socket = new WebSocket(url.replace('http', 'ws') + path, 'graphql-transport-ws', options);
  const messages = [];
  const closed = new Promise<number>((resolve) => socket.once('close', resolve));
  const say = (message) => socket.send(JSON.stringify(message));
  socket.on('message', (data) => messages.push(JSON.parse(String(data))));
  await once(socket, 'open');
  socket.on('error', () => {});
  onTestFinished(() => socket.terminate());
  if (params) {
    say({ type: 'connection_init', payload: params });
    await Promise.race([once(socket, 'message'), closed]);
  }

  let operations = 0;
  /** Starts an operation, and gives its first answer. */
  async function run(query: string, more = {}) {
    const id = `${++operations}`;
    const answer = () => messages.find((message) => message.id === id);
    say({ id, type: 'subscribe', payload: { query, ...more } });
    await expect.poll(answer, { interval: 2 }).toBeDefined();
    return answer().payload;
  }
  return { socket, messages, closed, say, run };
}
