import { fork } from 'node:child_process';
import { ENGINE_ENTRY } from './entries.ts';

interface EngineEvents {
  onMessage(message: unknown): void;
  /** The process has ended, or could not start. The reason is a few words, such as "exit code 1". */
  onExit(reason: string): void;
}

export interface EngineProcess {
  /** By structured cloning, and in order, even before the process is ready. */
  post(message: unknown): void;
  kill(): void;
}

/** Starts a process that calls `serveEngine`. */
export type EngineLauncher = (events: EngineEvents) => EngineProcess;

export const launchNodeEngine: EngineLauncher = ({ onMessage, onExit }) => {
  const child = fork(ENGINE_ENTRY, {
    serialization: 'advanced',
    execArgv: [],
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  child.on('message', onMessage);
  child.on('error', (error) => onExit(error.message));
  child.on('exit', (code, signal) => onExit(signal ? `signal ${signal}` : `exit code ${code}`));
  return {
    post: (message) => void child.send(message as object),
    // The engine stores nothing, so it has nothing to tidy up.
    kill: () => void child.kill('SIGKILL'),
  };
};
