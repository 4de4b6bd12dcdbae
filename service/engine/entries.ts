import { join } from 'node:path';

/** From source the entries are beside this file. The build puts them and every chunk in one folder, under other names. */
const isSource = import.meta.filename.endsWith('.ts');

export const ENGINE_ENTRY = join(import.meta.dirname, isSource ? 'main.ts' : 'engine.js');
export const WORKER_ENTRY = join(import.meta.dirname, isSource ? 'worker.ts' : 'worker.js');
