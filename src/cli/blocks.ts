import type { Command } from 'commander';
import { group } from 'd3-array';
import { InputError } from '../errors.ts';
import { type BlockEntry, blockEntries, paramRows, portsText } from '../report/block-reference.ts';
import { suggestName } from '../suggest.ts';

const LINE_WIDTH = 100;

function wrapped(text: string, indent = ''): string {
  const lines = text.match(new RegExp(`\\S.{0,${LINE_WIDTH - indent.length - 1}}(?=\\s|$)|\\S+`, 'g')) ?? [];
  return lines.map((line) => indent + line).join('\n');
}

function overview(entries: readonly BlockEntry[]): string {
  const width = Math.max(...entries.map(({ type }) => type.length));
  const families = [...group(entries, ({ family }) => family)].map(([family, members]) =>
    [family, ...members.map(({ type, summary }) => `  ${type.padEnd(width)}  ${summary}`)].join('\n'),
  );
  return [...families, '"skywave blocks TYPE" shows the ports and parameters of one.'].join('\n\n');
}

function page({ type, summary, details, inputs, outputs, params }: BlockEntry): string {
  const parameters = paramRows(params).flatMap(({ name, values, fallback, description }) => {
    const notes = [values, fallback === 'required' || fallback === '' ? fallback : `default ${fallback}`];
    const heading = notes.some(Boolean) ? `${name}  (${notes.filter(Boolean).join('; ')})` : name;
    return [`  ${heading}`, wrapped(description, '      ')].filter(Boolean);
  });
  const parts = [
    wrapped(`${type}: ${summary}`),
    wrapped(details ?? ''),
    `Inputs:  ${portsText(inputs)}\nOutputs: ${portsText(outputs)}`,
    parameters.length > 0 ? ['Parameters:', ...parameters].join('\n') : '',
  ];
  return parts.filter(Boolean).join('\n\n');
}

export function register(command: Command): void {
  command
    .argument('[type]', 'one block type, to see its ports and parameters')
    .option('--json', 'print JSON, with the parameters as JSON Schema')
    .action((type: string | undefined, { json }: { json?: boolean }) => {
      const entries = blockEntries();
      const entry = entries.find((candidate) => candidate.type === type);
      if (type !== undefined && !entry) {
        const advice = suggestName(
          type,
          entries.map((known) => known.type),
          '"skywave blocks" lists them all.',
        );
        throw new InputError(`unknown block type "${type}"\n    ${advice}`);
      }
      if (json) console.log(JSON.stringify(entry ?? entries, null, 2));
      else console.log(entry ? page(entry) : overview(entries));
    });
}
