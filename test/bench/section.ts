// Runs one section for run.ts, and prints its Markdown. It prints nothing if the section is skipped.
import { HAS_SHARED } from './markets.ts';

const [name, limit] = process.argv.slice(2);
const { needsShared, measure } = await import(`./sections/${name}.ts`);

if (needsShared && !HAS_SHARED) console.error('Skipped: it needs the data in ../shared.\n');
else console.log(await measure(Number(limit)));
