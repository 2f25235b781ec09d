#!/usr/bin/env node
import { runCommandLine } from './cli/commands.ts';

// A reader that has left, as in `relaydeck history | head`, is no reason to crash.
process.stdout.on('error', () => {});
process.stderr.on('error', () => {});

// No top-level await: the lazy chunks import from this one, and would wait for it for ever.
void runCommandLine(process.argv.slice(2)).then((exitCode) => {
  process.exitCode = exitCode;
  // A name look-up or a connection attempt that is still under way must not hold up the exit.
  process.stdout.write('', () => setTimeout(() => process.exit(), 1000).unref());
});
