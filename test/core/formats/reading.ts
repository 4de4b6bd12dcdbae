import { acceptedDataset, readDataFile } from '../../../core/formats/data-file.ts';

export const fileOf = (content, name = 'in.csv') => ({ name, bytes: Buffer.from(content) });

export const read = (kind, content) => acceptedDataset(readDataFile(kind, fileOf(content)));

const messages = (severity) => (kind, content) =>
  readDataFile(kind, fileOf(content))
    .problems.filter((problem) => problem.severity === severity)
    .map(({ message }) => message)
    .join('\n');

export const errorsOf = messages('error');
export const warningsOf = messages('warning');
