import { setFlagsFromString } from 'node:v8';
import { parentPort, workerData } from 'node:worker_threads';
import type { CertificateJob } from './certificate-thread.ts';
import { makeAuthority, makeServerKeys } from './certificates.ts';

// See store/worker/main.ts.
setFlagsFromString('--semi-space-growth-factor=1');

const job: CertificateJob = workerData;
parentPort?.postMessage(await (job.make === 'authority' ? makeAuthority(...job.from) : makeServerKeys(...job.from)));
