import type { Field, Fields } from '../../../core/studies/frame/fields.ts';
import { STUDIES, studyOf } from '../../../core/studies/registry.ts';
import { EXIT, type Report } from '../report.ts';
import { table } from '../tables.ts';

export function studies(kind?: string): Report {
  if (kind === undefined) {
    const columns = (['kind', 'question'] as const).map((key) => ({
      heading: key === 'kind' ? 'Study' : 'Asks',
      cell: (study: (typeof STUDIES)[number]) => study[key],
      isText: true,
    }));
    return { exitStatus: EXIT.result, json: () => ({ studies: STUDIES }), text: () => [table(STUDIES, columns)] };
  }
  const study = studyOf(kind);
  return {
    exitStatus: EXIT.result,
    json: () => ({ studies: [study] }),
    text: () => [
      `${study.title}. ${study.question}`,
      table(flattened(study.fields), [
        { heading: 'Key', cell: ([key]) => key, isText: true },
        { heading: 'Takes', cell: ([, field]) => takes(field), isText: true },
        {
          heading: 'Default',
          cell: ([, field]) => JSON.stringify(field.default) ?? (field.optional ? 'none' : 'needed'),
        },
        { heading: 'Meaning', cell: ([, field]) => meaning(field), isText: true },
      ]),
    ],
  };
}

function flattened(fields: Fields, prefix = ''): [key: string, field: Field][] {
  return Object.entries(fields).flatMap(([key, field]) => [
    [prefix + key, field] as [string, Field],
    ...(field.input === 'table' ? flattened(field.columns, `${key}[].`) : []),
  ]);
}

function takes(field: Field): string {
  if (field.input === 'choice') return Object.keys(field.choices).join('|');
  const words = { percent: 'decimal', number: 'number', count: 'whole number', text: 'text', flag: 'true|false' };
  return field.input === 'table'
    ? 'list of objects'
    : field.input === 'list'
      ? `list of ${words[field.of]}s`
      : words[field.input];
}

function meaning(field: Field): string {
  const unit = 'unit' in field ? ` (${field.unit})` : '';
  const when = Object.entries(field.when ?? {}).map(([key, value]) => ` (when ${key} is ${value})`);
  return [field.label + unit + when.join(''), field.hint].filter(Boolean).join('. ');
}
