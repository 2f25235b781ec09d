import { cpus, loadavg } from 'node:os';
import { parseArgs } from 'node:util';
import { columns } from '../../server/cli/terminal.ts';
import { MODBUS_NODES_VERSION, NODE_RED_VERSION } from './contenders/node-red-install.ts';
import { isMissed, table } from './report.ts';
import { button } from './rows/button.ts';
import { command, slowBoard, throughput } from './rows/commands.ts';
import { dayOfWrites } from './rows/day-of-writes.ts';
import { historyPages } from './rows/history.ts';
import { idle } from './rows/idle.ts';
import { LATE_OFF_ROWS } from './rows/late-off.ts';
import { memory, serviceMemory } from './rows/memory.ts';
import { phone } from './rows/phone.ts';
import type { Row, Size } from './rows/row.ts';
import { sampleCharts } from './rows/samples.ts';
import { houses, scale } from './rows/scale.ts';
import { start } from './rows/start.ts';
import { fanOut, outsideChange } from './rows/subscribers.ts';
import { usageReport } from './rows/usage-report.ts';
import { Stage } from './stage.ts';

const ROWS = new Map<string, Row>([
  ['command', command],
  ['slow-board', slowBoard],
  ['throughput', throughput],
  ...LATE_OFF_ROWS,
  ['phone', phone],
  ['start', start],
  ['memory', memory],
  ['service-memory', serviceMemory],
  ['outside', outsideChange],
  ['button', button],
  ['fan-out', fanOut],
  ['scale', scale],
  ['houses', houses],
  ['idle', idle],
  ['writes', dayOfWrites],
  ['history', historyPages],
  ['usage', usageReport],
  ['samples', sampleCharts],
]);

const USAGE = `Usage: npm run bench -- [ROW...] [--quick]

${columns([...ROWS].map(([name, { title }]) => [`  ${name}`, title]))}

--quick takes a tenth of the samples, which is too few to judge by.`;

async function main(): Promise<number> {
  const { values, positionals } = parseArgs({ strict: false });
  const { quick, help, ...unknownFlags } = values;
  const [unknown] = [...Object.keys(unknownFlags), ...positionals.filter((name) => !ROWS.has(name))];
  if (unknown) return refuse(`"${unknown}" is neither a row nor a flag.\n\n${USAGE}`);
  if (help) {
    console.log(USAGE);
    return 0;
  }
  if (process.platform !== 'linux')
    return refuse('The benchmark reads memory and CPU time from /proc, so it needs Linux.');

  console.log(`Node ${process.versions.node} on ${cpus().length} cores of ${cpus()[0]?.model}`);
  console.log(`Node-RED ${NODE_RED_VERSION} with node-red-contrib-modbus ${MODBUS_NODES_VERSION}`);
  console.log('relaydeck as built, with its default settings and its history. Only the rate limit is lifted.');
  const size: Size = (full) => (quick ? Math.ceil(full / 10) : full);
  let missed = 0;
  for (const [name, row] of ROWS) {
    if (positionals.length === 0 || positionals.includes(name)) missed += await run(row, size);
  }
  console.log(`\nGoals missed: ${missed}${quick ? ', in a quick run' : ''}`);
  return 0;
}

/** Gives the number of goals that it missed. */
async function run(row: Row, size: Size): Promise<number> {
  console.log(`\n${row.title} (load ${loadavg()[0]?.toFixed(1)})`);
  const stage = new Stage();
  const interrupt = (): void => void stage.clear().then(() => process.exit(130));
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  try {
    const lines = await row.measure(stage, size);
    console.log(table(lines));
    return lines.filter(isMissed).length;
  } finally {
    await stage.clear();
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
  }
}

function refuse(message: string): number {
  console.error(message);
  return 2;
}

process.exitCode = await main();
