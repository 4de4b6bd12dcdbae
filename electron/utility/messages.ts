/** From the main process to the service. "page" and "engine-started" each come with a port. */
export type ToService =
  | { type: 'page' | 'close' }
  | { type: 'engine-started'; engineId: number }
  | { type: 'engine-ended'; engineId: number; reason: string };

/** Only the main process can start a utility process, so the service asks it for each engine. */
export type FromService = { type: 'start-engine' | 'kill-engine'; engineId: number } | ({ type: 'failure' } & Failure);

export interface Failure {
  reason: string;
  /** Given if restoring a backup would help. */
  backupFolder?: string;
}
