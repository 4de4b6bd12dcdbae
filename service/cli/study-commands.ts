import type { Command } from 'commander';
import type { Report } from './report.ts';

export function addStudyCommands(program: Command, print: (report: Report) => Promise<void>): void {
  program
    .command('study')
    .description('run a backtest or another study')
    .argument('<study>', 'a study file')
    .option('--mandate <file>', "in place of the study file's own")
    .option('--out <file>', 'write the tables and inputs to this .xlsx workbook')
    .action(async (file, flags) => print(await (await import('./commands/study.ts')).study(file, flags)));

  program
    .command('studies')
    .description("list the studies, or one study's inputs")
    .argument('[study]', 'a name from the list')
    .action(async (kind) => print((await import('./commands/studies.ts')).studies(kind)));
}
