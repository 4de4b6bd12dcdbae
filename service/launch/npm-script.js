const PARENT_CHECK_MS = 500;

/**
 * Makes one of our npm scripts behave as a command typed at the prompt would.
 * @returns {void}
 */
export function actAsTyped() {
  const { npm_package_name: owner, npm_lifecycle_event: script, INIT_CWD: typedIn } = process.env;
  if (owner !== 'ambit' || (script !== 'ambit' && script !== 'start')) return;

  // npm runs a script from the package's root, but relative paths are the user's.
  if (typedIn) process.chdir(typedIn);

  // Ending npm ends only the shell between it and this process, which would leave a server running.
  const parent = process.ppid;
  setInterval(() => process.ppid === parent || process.kill(process.pid, 'SIGTERM'), PARENT_CHECK_MS).unref();
}
