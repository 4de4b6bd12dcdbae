import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { format } from 'node:util';
import { onTestFinished, vi } from 'vitest';
import { runCommandLine } from '../../../service/cli/program.ts';
import { ROOT } from '../../../service/launch/toolchain.js';

export const LAUNCHER = join(ROOT, 'service/launch/ambit.js');

/** Three uncorrelated securities, whose least-risk weights are in proportion to 1 / variance: 2/3, 1/6 and 1/6. */
export const SMALL_FUND = {
  'securities.csv': [
    'id,name,sector,price,lotSize,expectedReturn,buyCost,sellCost',
    'A,Alder,Utilities,20,10,0.04,0.001,0.002',
    'B,Birch,Energy,50,10,0.08,0.001,0.002',
    'C,Cedar,Energy,125,1,0.12,0.001,0.002',
  ].join('\n'),
  'covariance.csv': 'id,A,B,C\nA,0.01,0,0\nB,0,0.04,0\nC,0,0,0.04',
  'benchmark.csv': 'id,weight\nA,0.5\nB,0.25\nC,0.25',
  'holdings.csv': 'id,quantity\nA,10000\nB,10000\nC,2000\nCASH,50000',
};

const SMALL_DATA = Object.fromEntries(Object.keys(SMALL_FUND).map((name) => [name.replace('.csv', ''), name]));

/** A scratch folder with mandate.json and its files: the small fund's, unless others are given. */
export function folderWith(mandate = {}, files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'ambit-cli-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const mandateFile = JSON.stringify({ format: 1, name: 'Small fund', data: SMALL_DATA, ...mandate });
  for (const [name, content] of Object.entries({ ...SMALL_FUND, 'mandate.json': mandateFile, ...files })) {
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** The real process, for tests of its signals, pipes and locks. */
export function startAmbit(folder, args, options = {}) {
  const child = spawn(process.execPath, [LAUNCHER, ...args], { cwd: folder, ...options });
  onTestFinished(() => void child.kill('SIGKILL'));
  return child;
}

export async function outcomeOf(child) {
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  const [stdout, [exit]] = await Promise.all([text(child.stdout), once(child, 'close')]);
  return { exit, stdout, stderr };
}

let lastRun: Promise<unknown> = Promise.resolve();

/** Runs a command line in the test's own process. They take turns, since each has the working folder and the output. */
export function runAmbit(folder, ...args) {
  const outcome = lastRun.then(() => runCaptured(folder, args));
  lastRun = outcome.catch(() => {});
  return outcome;
}

async function runCaptured(folder, args) {
  const printed = { stdout: '', stderr: '' };
  const home = process.cwd();
  process.chdir(folder);
  const spies = [
    ...Object.keys(printed).map((stream) =>
      vi.spyOn(process[stream], 'write').mockImplementation((chunk, done) => {
        printed[stream] += chunk;
        done?.();
        return true;
      }),
    ),
    // The runner's console does not write to the streams, where a stray line would spoil a JSON document.
    ...Object.entries({ log: 'stdout', info: 'stdout', warn: 'stderr', error: 'stderr' }).map(([method, stream]) =>
      vi.spyOn(console, method).mockImplementation((...parts) => (printed[stream] += `${format(...parts)}\n`)),
    ),
  ];
  try {
    return { exit: await runCommandLine(args, args.includes('--json')), ...printed };
  } finally {
    for (const spy of spies) spy.mockRestore();
    process.chdir(home);
  }
}

/** Runs a command on the folder's mandate, as a reader would. */
export function ambit(folder, command, ...flags) {
  return runAmbit(folder, command, 'mandate.json', ...flags);
}

/** The same with --json. It throws unless standard output is one document. */
export async function ambitJson(folder, command, ...flags) {
  const { exit, stdout, stderr } = await ambit(folder, command, '--json', ...flags);
  return { exit, stderr, ...JSON.parse(stdout) };
}

/** A synthetic OR-Library file of securities so alike that a limit on names is very hard to prove. */
export function lookalikes(count) {
  const numbers = Array.from({ length: count }, (_, i) => i + 1);
  const moments = numbers.map((i) => `${0.002 + 0.001 * Math.sin(i)} ${0.04 + 0.001 * Math.cos(3 * i)}`);
  const correlation = (i, j) => (i === j ? 1 : 0.1 + 0.02 * Math.sin(i * j));
  const pairs = numbers.flatMap((i) => numbers.slice(i - 1).map((j) => `${i} ${j} ${correlation(i, j)}`));
  return [count, ...moments, ...pairs].join('\n');
}
