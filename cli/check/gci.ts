import { outcomeToText } from '../../reports/outcome-text.js';
import { brief } from '../../verification/core/format-number.js';
import type { ReadOptions } from '../../verification/core/dataset.js';
import { judgeGciReading, readingOf } from '../../verification/judge/order-table.js';
import type { ColumnChoice } from '../../verification/judge/study.js';
import { finish, readInput, tell } from '../shared/judging.js';

export type GciFlags = ReadOptions & ColumnChoice & { json?: boolean };

export function gci(path: string, flags: GciFlags): void {
  const data = readInput(path, flags);
  const read = readingOf(data, flags, 'value', 'command');
  const { steps, values, label, reading, x, y, notes } = read.study;
  tell({ ...data, notes });
  const result = judgeGciReading(read);
  const rows = steps.map((step, level) => [step, values[level]]).sort((a, b) => b[0] - a[0]);
  const index = Number.isNaN(result.gci) ? '' : `${brief(100 * result.gci, 3)}%, or `;
  const remarks = [
    reading,
    ...result.warnings.map((warning) => `Warning: ${warning}`),
    ...(result.verdict === 'pass' ? [`The fine-grid GCI is ${index}±${brief(result.uncertainty)}.`] : []),
  ];
  const tables = [{ title: y, columns: [label, y], rows }];
  finish({ ...result, x, y, reading }, () => outcomeToText({ ...result, tables }, remarks), flags.json);
}
