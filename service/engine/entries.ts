import { join } from 'node:path';

/** From source the entries are beside this file. Built, this file is in out/main, with the engine's entry. */
const isSource = import.meta.filename.endsWith('.ts');

/** The desktop package keeps the worker beside its archive, as an ordinary file. */
const unpacked = (path: string): string => path.replace(/\.asar(?=[\\/]out[\\/]worker[\\/])/, '.asar.unpacked');

export const ENGINE_ENTRY = join(import.meta.dirname, isSource ? 'main.ts' : 'engine.js');
export const WORKER_ENTRY = unpacked(join(import.meta.dirname, isSource ? 'worker.ts' : '../worker/worker.mjs'));
