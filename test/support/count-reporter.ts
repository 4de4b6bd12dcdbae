import type { Reporter, TestModule } from 'vitest/node';

/** Ends a run with one plain line of counts. A file or a suite that fails outside any test counts as one failure. */
export class CountReporter implements Reporter {
  onTestRunEnd(files: readonly TestModule[], unhandledErrors: readonly unknown[]) {
    const count = (state) => files.flatMap((file) => [...file.children.allTests(state)]).length;
    const suites = files.flatMap((file) => [file, ...file.children.allSuites()]);
    const broken = suites.filter((suite) => suite.errors().length > 0).length;
    const failed = count('failed') + broken + unhandledErrors.length;
    const skipped = count('skipped') + count('pending');
    console.log(`${count('passed')} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ''}`);
  }
}
