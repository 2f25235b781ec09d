import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig, type Plugin } from 'vite';
import { modbusSerialCore } from '../scripts/modbus-serial-core.ts';

const root = join(import.meta.dirname, '..');
const outDir = join(root, 'dist', 'server');

const executableBin: Plugin = {
  name: 'executable-bin',
  writeBundle: () => chmodSync(join(outDir, 'main.js'), 0o755),
};

// One bundle starts faster than hundreds of files, and leaves users only the native modules to install.
export default defineConfig({
  root,
  publicDir: false,
  logLevel: 'warn',
  plugins: [modbusSerialCore(), executableBin],
  resolve: {
    alias: [
      // graphql refuses objects from a second copy of itself, and it ships as both CommonJS and ES modules.
      { find: /^graphql$/, replacement: 'graphql/index.mjs' },
      // The client for files alone. Those for remote databases would load ws, HTTP and TLS into the store's thread.
      { find: /^@libsql\/client$/, replacement: '@libsql/client/sqlite3' },
    ],
  },
  define: {
    'process.env.NODE_ENV': '"production"',
    // Or the first socket would have ws search the disk for its optional accelerators, on the thread that switches.
    'process.env.WS_NO_BUFFER_UTIL': '"1"',
    'process.env.WS_NO_UTF_8_VALIDATE': '"1"',
  },
  ssr: { noExternal: true, external: ['libsql', 'serialport'] },
  build: {
    ssr: true,
    outDir,
    emptyOutDir: true,
    target: 'node20.19',
    reportCompressedSize: false,
    license: { fileName: 'BUNDLED-LICENSES.md' },
    rolldownOptions: {
      input: {
        main: 'server/main.ts',
        'certificate-worker': 'server/https/certificate-worker.ts',
        'store-worker': 'server/store/worker/main.ts',
        'backup-job': 'server/store/backup-jobs/main.ts',
      },
      // Optional accelerators of ws, which it does without.
      external: ['bufferutil', 'utf-8-validate'],
      output: {
        entryFileNames: '[name].js',
        // system/package.ts counts on every chunk lying directly in outDir.
        chunkFileNames: '[name]-[hash].js',
        // V8 keeps the source in memory, and a fifth of it is comments. Names and lines stay, for stack traces.
        comments: { legal: true, annotation: false, jsdoc: false },
        // And a single character beyond Latin-1 would have it keep that whole file at two bytes for each.
        charset: 'ascii',
      },
    },
  },
});
