import { maySeeSensors } from '../auth/policy.ts';
import { MINUTE_MS } from '../domain/durations.ts';
import { notFound } from '../domain/failures.ts';
import { floorTo, minuteOf, RESOLUTIONS, type Sample } from '../domain/samples.ts';
import type { Sensor } from '../domain/sensor.ts';
import type { Samples } from '../sensors/samples.ts';
import type { Sensors } from '../sensors/sensors.ts';
import { type Clock, NEVER } from '../util/clock.ts';
import { asText, csvChunks, csvLine, localTimeFormat, sendCsv } from './csv.ts';
import { bad, checkParameters, parseTime } from './query-parameters.ts';
import { Rejection, reject } from './rejection.ts';
import { type Handler, queryOf } from './route.ts';

const PARAMETERS = ['sensor', 'since', 'until'];
const COLUMNS = ['time', 'utc', 'minutes', 'sensor', 'label', 'min', 'mean', 'max', 'unit'];

interface Parts {
  readonly sensors: Pick<Sensors, 'get'>;
  readonly samples: Pick<Samples, 'find'>;
  readonly clock: Clock;
  timeZone(): string;
}

/** `/samples.csv`: one sensor's samples, oldest first, each as fine as its age allows. */
export function createSamplesCsv({ sensors, samples, clock, timeZone }: Parts): Handler {
  async function findFinest(sensor: Sensor, since: number, until: number): Promise<Sample[]> {
    const now = minuteOf(clock.now());
    let [found, end]: [Sample[], number] = [[], until];
    for (const [index, { step, kept }] of RESOLUTIONS.entries()) {
      // A resolution takes over at a step of the next, so that no time is told twice.
      const next = RESOLUTIONS[index + 1]?.step;
      const start = Math.max(since, next ? (floorTo(next, now - step * kept) + 2 * next) * MINUTE_MS : since);
      if (start < end) found = [...(await samples.find(sensor, start, end, NEVER)), ...found];
      end = Math.min(end, start);
    }
    return found;
  }

  function chunks({ id, label, unit }: Sensor, found: readonly Sample[]): Iterator<string> {
    const localTime = localTimeFormat(timeZone());
    const line = ({ at, until, min, mean, max }: Sample): string => {
      const when = [localTime.format(at), new Date(at).toISOString(), String(Math.ceil((until - at) / MINUTE_MS))];
      return csvLine([...when, asText(id), asText(label), ...[min, mean, max].map(String), asText(unit)]);
    };
    return csvChunks(COLUMNS, found, line);
  }

  return async (request, response, identity) => {
    const asked = parseQuery(queryOf(request));
    if (asked instanceof Rejection) return reject(response, asked);
    const sensor = maySeeSensors(identity) ? sensors.get(asked.id) : null;
    if (!sensor) return reject(response, new Rejection('NOT_FOUND', notFound('sensor', asked.id).message));
    const found = await findFinest(sensor, asked.since, asked.until);
    await sendCsv(request, response, `${sensor.boardId}-${sensor.key}.csv`, chunks(sensor, found));
  };
}

function parseQuery(query: URLSearchParams): { id: string; since: number; until: number } | Rejection {
  const mistake = checkParameters(query, PARAMETERS);
  if (mistake) return mistake;
  const text = (name: string): string | null => query.get(name)?.trim() || null;
  const id = text('sensor');
  if (id === null) return bad('sensor is missing. It is an id such as shed:temperature.');
  const since = parseTime('since', text('since')) ?? 0;
  if (since instanceof Rejection) return since;
  const until = parseTime('until', text('until')) ?? NEVER;
  if (until instanceof Rejection) return until;
  return since > until ? bad('until cannot be before since.') : { id, since, until };
}
