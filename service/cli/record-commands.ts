import { Option, type Command } from 'commander';
import { wholeNumber } from './arguments.ts';
import type { Report } from './report.ts';
import { withPlanOptions } from './trading-options.ts';

interface Kit {
  print(report: Report): Promise<void>;
  onDatabase(name: string, description: string): Command;
  withSearchOptions(command: Command): Command;
}

const id = wholeNumber(1, Number.MAX_SAFE_INTEGER);

/** Comparisons and reports of mandate files, and the versions and records in the workbench's database. */
export function addRecordCommands(program: Command, { print, onDatabase, withSearchOptions }: Kit): void {
  const archive = (): Promise<typeof import('./commands/archive.ts')> => import('./commands/archive.ts');

  withSearchOptions(program.command('compare').description('lay two to four mandates side by side'))
    .argument('<mandates...>', 'mandate files')
    .addOption(
      new Option('--risk <measure>', "the chart's (default: active if every objective's is)").choices([
        'total',
        'active',
      ]),
    )
    .option('--chart <file>', 'draw the frontiers in this SVG file')
    .action(async (files, flags) => print(await (await import('./commands/compare.ts')).compare(files, flags)));

  withPlanOptions(withSearchOptions(program.command('report').description('write an investment-committee report')))
    .argument('<mandate>', 'a mandate file')
    .requiredOption('--out <file>', 'the HTML file to write')
    .option('--fund <name>', "the report's heading (default: the mandate's name)")
    .option('--synthetic', 'say on the report that the data is synthetic')
    .action(async (file, flags) => print(await (await import('./commands/committee-report.ts')).report(file, flags)));

  onDatabase('versions', "list every version of the workbench's mandates, with its changes")
    .option('--restore <id>', "make this version its mandate's newest", id)
    .action(async (flags) => print(await (await archive()).versions(flags)));

  onDatabase('export', 'write a version of a mandate as a mandate file')
    .argument('<id>', 'an id that "versions" lists', id)
    .requiredOption('--out <file>', 'a .json file, or a .zip file that holds its data too')
    .option('--snapshot <n>', 'data that "records" lists (default: the fund\'s present data)', id)
    .action(async (version, flags) => print(await (await archive()).exportMandate(version, flags)));

  onDatabase('import', "add a mandate file to one of the workbench's funds")
    .argument('<mandate>', 'a mandate file')
    .requiredOption('--fund <n>', 'a fund that "versions" lists', id)
    .action(async (file, flags) => print(await (await archive()).importMandate(file, flags)));

  onDatabase('records', "list the workbench's runs and exported lists").action(async (flags) =>
    print(await (await archive()).records(flags)),
  );

  onDatabase('record', 'write the report of a record, as it was')
    .argument('<n>', 'a record that "records" lists', id)
    .requiredOption('--out <file>', 'the HTML file to write')
    .action(async (record, flags) => print(await (await archive()).record(record, flags)));

  onDatabase('storage', "show what takes up the database's space")
    .option('--free', 'delete the frontiers that nothing needs, and shrink the file')
    .action(async (flags) => print(await (await archive()).storage(flags)));
}
