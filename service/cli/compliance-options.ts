import type { Command } from 'commander';
import { isoDate } from './arguments.ts';
import type { EarlierFile } from './records.ts';

export function withCheckOptions(command: Command): Command {
  return command
    .option(
      '--earlier <[date=]file>',
      'earlier holdings, to tell active breaches from passive; may be repeated',
      earlier,
    )
    .option('--as-of <date>', "the date of the mandate's holdings (default: the file's own, or today)", isoDate)
    .option('--trades <file>', 'also check the fund after the trades in this JSON file, such as rebalance prints')
    .option('--rule <id>', 'show every reading of this rule, and the securities behind it');
}

function earlier(text: string, before: unknown): EarlierFile[] {
  const [, date, path = text] = /^([\d-]+)=(.+)$/.exec(text) ?? [];
  return [...(Array.isArray(before) ? before : []), { path, date: date && isoDate(date) }];
}
